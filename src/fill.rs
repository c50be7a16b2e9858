//! Fills in the templates of a starter project and of the C header.
//!
//! `@NAME@` stands for a value. A line that begins `?a ` is kept only if `a` holds, and `?!a ` only if it does not.

#[derive(Default)]
pub struct Blanks {
    values: Vec<(&'static str, String)>,
    facts: Vec<&'static str>,
}

impl Blanks {
    pub fn set(&mut self, name: &'static str, value: impl ToString) {
        self.values.push((name, value.to_string()));
    }

    pub fn note(&mut self, fact: &'static str, holds: bool) {
        self.facts.extend(holds.then_some(fact));
    }

    pub fn fill(&self, template: &str) -> String {
        template.lines().filter_map(|line| self.line(line)).map(|line| line + "\n").collect()
    }

    fn line(&self, line: &str) -> Option<String> {
        if let Some(condition) = line.strip_prefix('?') {
            let (fact, rest) = condition.split_once(' ').unwrap_or((condition, ""));
            return (self.facts.contains(&fact.trim_start_matches('!')) != fact.starts_with('!'))
                .then(|| self.line(rest))?;
        }
        let (mut text, mut rest) = (String::new(), line);
        while let Some((before, after)) = rest.split_once('@') {
            let found = self
                .values
                .iter()
                .find_map(|(name, value)| Some((value.as_str(), after.strip_prefix(name)?.strip_prefix('@')?)));
            let (value, after) = found.unwrap_or(("@", after));
            text += &format!("{before}{value}");
            rest = after;
        }
        Some(text + rest)
    }
}
