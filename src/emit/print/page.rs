//! Indented lines, broken where they would be too long.

const WIDTH: usize = 120;
const INDENT: &str = "    ";

#[derive(Default)]
pub struct Page {
    pub text: String,
    pub depth: usize,
}

impl Page {
    /// A line of code. A long one is broken at the spaces that the fewest brackets enclose.
    pub fn line(&mut self, line: impl AsRef<str>) {
        let (mut rest, mut depth) = (line.as_ref(), self.depth);
        while depth * INDENT.len() + rest.len() > WIDTH {
            let room = WIDTH.saturating_sub(depth * INDENT.len());
            let mut brackets = 0;
            let spaces = rest.char_indices().take_while(|&(at, _)| at <= room).filter_map(|(at, c)| {
                brackets += i32::from(matches!(c, '(' | '{')) - i32::from(matches!(c, ')' | '}'));
                let before_operator =
                    ["&& ", "|| ", "and ", "or ", "? "].iter().any(|op| rest[at + 1..].starts_with(op));
                (c == ' ' && at > room / 3).then_some((before_operator || rest[..at].ends_with(','), -brackets, at))
            });
            let Some((.., at)) = spaces.max() else { break };
            self.put(depth, &rest[..at]);
            (rest, depth) = (&rest[at + 1..], self.depth + 1);
        }
        self.put(depth, rest);
    }

    /// A line that is never broken, such as one with a comment.
    pub fn whole(&mut self, line: impl AsRef<str>) {
        self.put(self.depth, line.as_ref());
    }

    fn put(&mut self, depth: usize, line: &str) {
        self.text += (INDENT.repeat(depth) + line).trim_end();
        self.text.push('\n');
    }

    /// `items` with spaces between, as many to a line as fit.
    pub fn fill(&mut self, items: impl IntoIterator<Item = String>) {
        let mut line = String::new();
        for item in items {
            if !line.is_empty() && self.depth * INDENT.len() + line.len() + item.len() > WIDTH {
                self.whole(std::mem::take(&mut line));
            }
            line += &(item + " ");
        }
        if !line.is_empty() {
            self.whole(line);
        }
    }

    /// The parts of a choice after `head`: on one line if there are few, else one to a line.
    pub fn choice(&mut self, head: &str, parts: &[String]) {
        let line = format!("{head} {}", parts.join(" "));
        if parts.len() == 1 || (parts.len() == 2 && self.fits(&line)) {
            return self.line(line);
        }
        self.line(head);
        self.indented(|page| parts.iter().for_each(|part| page.line(part)));
    }

    pub fn indented(&mut self, body: impl FnOnce(&mut Page)) {
        self.depth += 1;
        body(self);
        self.depth -= 1;
    }

    pub fn fits(&self, line: &str) -> bool {
        self.depth * INDENT.len() + line.len() <= WIDTH
    }
}
