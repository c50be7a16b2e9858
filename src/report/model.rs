//! What `sim` and `check` both say about the model: as text and as JSON.

use crate::device::Rule;
use crate::model::{Glass, Group, Lcd, Violation};
use serde_json::{Value, json};

/// The rows as text between bars.
pub fn rows(rows: &[String]) -> String {
    rows.iter().map(|row| format!("|{row}|\n")).collect()
}

/// The same for a screen, which may be switched off.
pub fn screen(glass: &Glass) -> String {
    let off = if glass.display_on { "" } else { "The display is off; these rows are in its memory.\n" };
    format!("{off}{}", rows(&glass.rows))
}

/// That under a picture of the dots, which may take `width` columns.
pub fn glass(glass: &Glass, width: usize) -> String {
    glass.draw(width) + &screen(glass)
}

/// The tightest measured value against each limit.
pub fn limits(lcd: &Lcd) -> String {
    let row = |rule: &str, limit: &str, tightest: &str, verdict: &str| {
        format!("{rule:<15}{limit:>10}{tightest:>13}  {verdict}\n")
    };
    let mut table = row("Rule", "Limit", "Tightest", "").trim_end().to_owned() + "\n";
    for rule in Rule::timed() {
        let of_rule = |group: &&Group| group.worst.rule == rule;
        let (limit, tightest, verdict) =
            match (lcd.violated().find(of_rule), lcd.unresolved().find(of_rule), lcd.tightest(rule)) {
                (Some(group), ..) => (group.worst.limit, group.worst.measured, "VIOLATED"),
                (None, Some(group), _) => (group.worst.limit, group.worst.measured, "unresolved"),
                (None, None, Some(tightest)) => (lcd.config().timing.get(rule), tightest, "ok"),
                (None, None, None) => continue,
            };
        table += &row(rule.name(), &limit.to_string(), &tightest.to_string(), verdict);
    }
    table
}

pub fn violations(lcd: &Lcd) -> String {
    let total: u64 = lcd.violated().map(|group| group.count).sum();
    let line = |group: &Group| match group.count {
        1 => format!("  {}\n", group.worst),
        count => format!("  {} (the worst of {count})\n", group.worst),
    };
    match total {
        0 => "0 violations.\n".to_owned(),
        1 => format!("1 violation:\n{}", lcd.violated().map(line).collect::<String>()),
        _ => format!("{total} violations:\n{}", lcd.violated().map(line).collect::<String>()),
    }
}

pub fn group_json(group: &Group) -> Value {
    let Violation { rule, time, measured, limit } = group.worst;
    json!({
        "rule": rule.name(),
        "time_ns": time.as_ns(),
        "measured_ns": measured.as_ns(),
        "limit_ns": limit.as_ns(),
        "count": group.count,
    })
}

pub fn json(lcd: &Lcd, warnings: &[String]) -> Value {
    let glass = lcd.glass();
    let tightest = Rule::timed().filter_map(|rule| Some((rule.name(), lcd.tightest(rule)?.as_ns())));
    json!({
        "rows": glass.rows,
        "codes": glass.codes,
        "display_on": glass.display_on,
        "cursor_on": glass.cursor_on,
        "blink_on": glass.blink_on,
        "cursor": glass.cursor.map(|(row, col)| json!({"row": row, "col": col})),
        "violations": lcd.violated().map(group_json).collect::<Value>(),
        "tightest_ns": tightest.collect::<Value>(),
        "warnings": warnings,
    })
}
