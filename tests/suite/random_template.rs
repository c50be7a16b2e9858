//! Seeded random templates, and what each should show. Nothing here is shared with the product.

use fastrand::Rng;

/// Each name, its type, and its least and greatest value.
pub const INPUTS: [(&str, &str, i64, i64); 6] = [
    ("a", "u2", 0, 3),
    ("b", "i4", -8, 7),
    ("c", "bcd2", 0, 99),
    ("d", "u1", 0, 1),
    ("f", "u7", 0, 127),
    ("g", "i6", -32, 31),
];

pub type Values = [i64; 6];

pub fn pattern(input: usize, value: i64) -> u32 {
    let (_, kind, least, most) = INPUTS[input];
    (if kind == "bcd2" { value / 10 * 16 + value % 10 } else { value & (most - least) }) as u32
}

pub fn width(input: usize) -> u32 {
    32 - pattern(input, if INPUTS[input].2 < 0 { -1 } else { INPUTS[input].3 }).leading_zeros()
}

/// Characters that a template defines, with their dot rows. The ROM has one of them too.
pub const GLYPHS: [(char, [u8; 8]); 3] = [
    ('♥', [0, 0x0A, 0x1F, 0x1F, 0x0E, 0x04, 0, 0]),
    ('温', [0x17, 0x05, 0x17, 0, 0x0F, 0x15, 0x1F, 0x01]),
    ('@', [0x11, 0x0A, 0, 0, 0, 0, 0, 0]),
];

/// An input, a sign, and ranges.
struct Comparison(usize, &'static str, Vec<(i64, i64)>);

/// Any of the lists, and all of the comparisons in it.
type Condition = Vec<Vec<Comparison>>;

impl Comparison {
    fn new(random: &mut Rng) -> Comparison {
        let (input, sign) = (random.usize(..4), random.choice(["", "=", "=", "!=", "<", "<=", ">", ">="]).unwrap());
        let (.., least, most) = INPUTS[input];
        let range = |_| {
            let from = random.i64(least..=most);
            (from, if random.bool() { from } else { random.i64(from..=most) })
        };
        Comparison(input, sign, (0..2).map(range).collect())
    }

    /// What follows the name.
    fn text(&self) -> String {
        let Comparison(_, sign, ranges) = self;
        let range = |&(from, to): &(i64, i64)| if from == to { format!("{from}") } else { format!("{from}..{to}") };
        match *sign {
            "" => String::new(),
            "=" | "!=" => format!("{sign}{}", ranges.iter().map(range).collect::<Vec<_>>().join(",")),
            _ => format!("{sign}{}", ranges[0].0),
        }
    }

    fn holds(&self, values: &Values) -> bool {
        let (x, bound) = (values[self.0], self.2[0].0);
        let listed = self.2.iter().any(|&(from, to)| from <= x && x <= to);
        match self.1 {
            "" => x != 0,
            "=" => listed,
            "!=" => !listed,
            "<" => x < bound,
            "<=" => x <= bound,
            ">" => x > bound,
            _ => x >= bound,
        }
    }
}

/// A branch with no condition is `{else}`.
type Choice<T> = Vec<(Option<Condition>, Vec<T>)>;

enum Item {
    Text(String),
    Field(usize, &'static str),
    Choice(Choice<Item>),
}

enum Row {
    Items(Vec<Item>),
    Choice(Choice<Row>),
}

pub struct RandomTemplate {
    rows: Vec<Row>,
    pub text: String,
    /// The inputs that it names, in the order of first use.
    pub used: Vec<usize>,
}

fn choice<T>(random: &mut Rng, mut body: impl FnMut(&mut Rng) -> Vec<T>) -> Choice<T> {
    let count = random.usize(1..4);
    let mut branch = |index: usize| {
        let mut condition = Condition::new();
        for _ in 0..random.choice([1, 1, 1, 2, 3]).unwrap() {
            condition.push((0..random.choice([1, 1, 2, 3]).unwrap()).map(|_| Comparison::new(random)).collect());
        }
        ((index == 0 || index + 1 < count || random.bool()).then_some(condition), body(random))
    };
    (0..count).map(&mut branch).collect()
}

fn letter(random: &mut Rng) -> char {
    if random.u8(..4) == 0 { random.choice(GLYPHS).unwrap().0 } else { random.uppercase() }
}

fn items(random: &mut Rng, depth: u32) -> Vec<Item> {
    let item = |random: &mut Rng| match random.u32(..if depth == 0 { 2 } else { 3 }) {
        0 => Item::Text((0..random.usize(1..3)).map(|_| letter(random)).collect()),
        1 => Item::Field(random.usize(..6), random.choice(["4", "+4", "+03", "+2", "2", "02X", "n|♥|ok"]).unwrap()),
        _ => Item::Choice(choice(random, |random| items(random, depth - 1))),
    };
    (0..random.usize(..3)).map(|_| item(random)).collect()
}

fn rows(random: &mut Rng, depth: u32) -> Vec<Row> {
    let row = |random: &mut Rng| match random.bool() && depth > 0 {
        true => Row::Choice(choice(random, |random| rows(random, depth - 1))),
        false => Row::Items(items(random, 2)),
    };
    (0..random.usize(1..3)).map(|_| row(random)).collect()
}

fn field(input: usize, format: &str, x: i64) -> String {
    let (text, width) = match format {
        "4" => (format!("{x}"), 4),
        "2" => (format!("{x}"), 2),
        "+4" => (format!("{x:+}"), 4),
        "+2" => (format!("{x:+}"), 2),
        "+03" => (format!("{x:+03}"), 3),
        "02X" => (format!("{:02X}", pattern(input, x)), 2),
        _ => (["n ", "♥ ", "ok"].get(x as usize).unwrap_or(&"##").to_string(), 2),
    };
    if text.chars().count() > width { "#".repeat(width) } else { format!("{text:>width$}") }
}

/// The index of the branch that shows.
fn shown<T>(choice: &Choice<T>, values: &Values) -> Option<usize> {
    let holds = |condition: &Condition| condition.iter().any(|all| all.iter().all(|one| one.holds(values)));
    choice.iter().position(|branch| branch.0.as_ref().is_none_or(holds))
}

fn draw_items(items: &[Item], values: &Values) -> String {
    let draw = |item: &Item| match item {
        Item::Text(text) => text.clone(),
        Item::Field(input, format) => field(*input, format, values[*input]),
        Item::Choice(choice) => {
            let each: Vec<String> = choice.iter().map(|branch| draw_items(&branch.1, values)).collect();
            let widest = each.iter().map(|text| text.chars().count()).max().unwrap();
            format!("{:widest$}", shown(choice, values).map_or("", |index| &each[index]))
        }
    };
    items.iter().map(draw).collect()
}

fn draw_rows(rows: &[Row], values: &Values) -> Vec<String> {
    let draw = |row: &Row| match row {
        Row::Items(items) => vec![draw_items(items, values)],
        Row::Choice(choice) => {
            let each: Vec<Vec<String>> = choice.iter().map(|branch| draw_rows(&branch.1, values)).collect();
            let mut rows = shown(choice, values).map_or(Vec::new(), |index| each[index].clone());
            rows.resize(each.iter().map(Vec::len).max().unwrap(), String::new());
            rows
        }
    };
    rows.iter().flat_map(draw).collect()
}

fn mark_choice<T>(
    choice: &Choice<T>,
    values: &Values,
    shows: bool,
    tags: &mut Vec<bool>,
    body: fn(&[T], &Values, bool, &mut Vec<bool>),
) {
    let chosen = shown(choice, values).filter(|_| shows);
    for (index, branch) in choice.iter().enumerate() {
        tags.push(chosen == Some(index));
        body(&branch.1, values, chosen == Some(index), tags);
    }
}

fn mark_items(items: &[Item], values: &Values, shows: bool, tags: &mut Vec<bool>) {
    for item in items {
        if let Item::Choice(choice) = item {
            mark_choice(choice, values, shows, tags, mark_items);
        }
    }
}

fn mark_rows(rows: &[Row], values: &Values, shows: bool, tags: &mut Vec<bool>) {
    for row in rows {
        match row {
            Row::Items(items) => mark_items(items, values, shows, tags),
            Row::Choice(choice) => mark_choice(choice, values, shows, tags, mark_rows),
        }
    }
}

/// How much room the widest row of any branch takes.
fn widest(rows: &[Row]) -> usize {
    let width = |row: &Row| match row {
        Row::Items(items) => draw_items(items, &[0; 6]).chars().count(),
        Row::Choice(choice) => choice.iter().map(|branch| widest(&branch.1)).max().unwrap(),
    };
    rows.iter().map(width).max().unwrap()
}

impl RandomTemplate {
    /// One that has a choice and fits a 20x4.
    pub fn new(seed: u64) -> RandomTemplate {
        let mut random = Rng::with_seed(seed);
        loop {
            let (rows, mut written) =
                (rows(&mut random, 2), RandomTemplate { rows: Vec::new(), text: String::new(), used: Vec::new() });
            written.write_rows(&rows);
            written.define_glyphs(&mut random);
            if written.text.contains("{if") && widest(&rows) <= 20 && draw_rows(&rows, &[0; 6]).len() <= 4 {
                return RandomTemplate { rows, ..written };
            }
        }
    }

    /// For each branch, in the order in which they are written, whether it shows for these values.
    pub fn tags_shown(&self, values: &Values) -> Vec<bool> {
        let mut tags = Vec::new();
        mark_rows(&self.rows, values, true, &mut tags);
        tags
    }

    /// All 80 cells, in reading order.
    pub fn glass(&self, values: &Values) -> String {
        format!("{:80}", draw_rows(&self.rows, values).iter().map(|row| format!("{row:20}")).collect::<String>())
    }

    fn name(&mut self, input: usize) -> String {
        let (name, kind, ..) = INPUTS[input];
        if self.used.contains(&input) {
            return name.to_owned();
        }
        self.used.push(input);
        format!("{name}:{kind}")
    }

    fn condition(&mut self, condition: &Condition) -> String {
        let [and, or] = [[" and ", " or "], ["&&", "||"], [" AND ", " || "]][self.text.len() % 3];
        let mut terms = Vec::new();
        for all in condition {
            terms.push(all.iter().map(|one| self.name(one.0) + &one.text()).collect::<Vec<_>>().join(and));
        }
        terms.join(or)
    }

    /// Puts each definition between any two lines, in dots or in numbers.
    fn define_glyphs(&mut self, random: &mut Rng) {
        let mut lines: Vec<String> = self.text.lines().map(str::to_owned).collect();
        for (character, dots) in GLYPHS {
            let rows = match random.bool() {
                true => dots.map(|row| format!("{row:05b}").replace('0', ".").replace('1', "#")).join(" "),
                false => dots.map(|row| format!("{row:#04x}")).join(", "),
            };
            lines.insert(random.usize(..=lines.len()), format!("{{glyph {character} {rows}}}"));
        }
        self.text = lines.join("\n");
    }

    fn write_choice<T>(&mut self, choice: &Choice<T>, end: &str, body: fn(&mut Self, &[T])) {
        for (index, (condition, inside)) in choice.iter().enumerate() {
            let tag = match condition {
                Some(condition) => format!("{}if {}", if index == 0 { "" } else { "el" }, self.condition(condition)),
                None => "else".to_owned(),
            };
            self.text += &format!("{{{tag}}}{end}");
            body(self, inside);
        }
        self.text += &format!("{{end}}{end}");
    }

    fn write_items(&mut self, items: &[Item]) {
        for item in items {
            match item {
                Item::Text(text) => self.text += text,
                Item::Field(input, format) => {
                    let name = self.name(*input);
                    self.text += &format!("{{{name}:{format}}}");
                }
                Item::Choice(choice) => self.write_choice(choice, "", Self::write_items),
            }
        }
    }

    fn write_rows(&mut self, rows: &[Row]) {
        for row in rows {
            match row {
                Row::Items(items) => {
                    self.write_items(items);
                    self.text += "\n";
                }
                Row::Choice(choice) => self.write_choice(choice, "\n", Self::write_rows),
            }
        }
    }
}
