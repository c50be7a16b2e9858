//! Random histories of a project, under both of its scripts, with the command and without, against the rules.

use crate::common::{Folder, Run, as_people_save};
use crate::starters::{clone_on_windows, mock_vivado, new, with_binary, without_binary};
use crate::sync::kept;
use fastrand::Rng;
use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

const CORE: &str = "hd44780_panel.v";
const SECOND_COPY: &str = "hd44780_panel (1).v";
const BITSTREAM: &str = "vivado/top.runs/impl_1/top.bit";
/// What may come to be in the design, in the order of the stand-in's bitstream.
const DESIGN: [&str; 6] = ["Part two.sv", "added.v", CORE, "top.v", "top.xdc", "user's $x.v"];
const ADDED: [&str; 6] = ["Part two.sv", "added.v", "user's $x.v", "added_tb.v", "notes.txt", "added.v.bak"];
const TEXTS: [&str; 6] = [
    "Hello!\nCount {count:u16}\n",
    "Count {count:u16}\n",
    "\n21°C {count:u8}\n",
    "\n21µC {count:u8}\n",
    "{glyph 🔔 ..#.. .###.}\n{glyph č .#.#.}\n🔔 \"$`!%\\ č\nΩ\n",
    "{glyph 🔕 ..#.. .###.}\n{glyph č .#.#.}\n🔕 \"$`!%\\ č\nΩ\n",
];
const OPEN_FIELD: &str = "{count:u8} {added:u1}\n";
const OPTIONS: [&str; 3] =
    ["--clock any", "--clock any --rom a02 --heal off", "--clock any --refresh 50ms --set exec=120us"];
const UNFIT: [&str; 2] = ["--clock 12MHz", "--clock any --geometry 20x4"];

/// What the two files say, and their text from when they last agreed.
#[derive(Clone, Copy, Debug)]
struct Rules {
    core: &'static str,
    options: &'static str,
    panel: &'static str,
    last: &'static str,
    has_second_copy: bool,
}

impl Rules {
    /// What a build does: whether it goes on, and words that it says.
    fn build(&mut self, has_command: bool) -> (bool, &'static str) {
        let (core_changed, panel_changed) = (self.core != self.last, self.panel != self.last);
        let newer = if core_changed { self.core } else { self.panel };
        let outcome = match (has_command, core_changed, panel_changed) {
            _ if self.has_second_copy => return (false, "(1).v\" is a second copy"),
            _ if UNFIT.contains(&self.options) => return (false, "is not for this project"),
            (true, true, true) if self.core != self.panel => return (false, "sync --keep"),
            (true, ..) if newer == OPEN_FIELD => return (false, ".added(your_signal),"),
            _ if self.core == self.panel => (true, ""),
            (true, true, _) => (true, "now in panel.txt"),
            (true, false, _) => (true, "generated again"),
            (false, true, true) => return (true, "edit in panel.txt is not used"),
            (false, true, false) => return (true, "built as it stands"),
            (false, false, _) => return (false, "out of date"),
        };
        (self.core, self.panel, self.last) = (newer, newer, newer);
        outcome
    }
}

/// The cores that the page would give.
#[derive(Default)]
struct Page(BTreeMap<(&'static str, &'static str), String>);

impl Page {
    fn core(&mut self, rules: &Rules) -> &str {
        self.0.entry((rules.core, rules.options)).or_insert_with(|| {
            let options = format!("verilog --board basys3 --module none {} --panel", rules.options);
            Folder::new().run_with(&options, &[rules.core]).ok().stdout
        })
    }
}

/// Saves `text` in some way that does not change it, with any date.
fn save(folder: &Folder, name: &str, text: &str, rng: &mut Rng) {
    let mut ways = as_people_save(text);
    // That way adds empty rows.
    ways[2] = text.replace('\n', " \t\n").into_bytes();
    ways.push(text.into());
    folder.write(name, rng.choice(ways).unwrap());
    redate(folder, name, rng);
}

fn redate(folder: &Folder, name: &str, rng: &mut Rng) {
    let file = std::fs::File::options().write(true).open(folder.path(name)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(rng.u64(..1_000_000))).unwrap();
}

/// The stand-in's bitstream for the files as they are.
fn bitstream_of(folder: &Folder) -> Vec<u8> {
    let part = |name: &str| Some([format!("{name}\n").into_bytes(), std::fs::read(folder.path(name)).ok()?].concat());
    DESIGN.into_iter().filter_map(part).flatten().collect()
}

struct History {
    folder: Folder,
    rules: Rules,
    rng: Rng,
    story: Vec<String>,
}

impl History {
    fn start(seed: u64) -> History {
        let folder = new("--board basys3");
        mock_vivado(&folder);
        let text = TEXTS[0];
        let rules = Rules { core: text, options: OPTIONS[0], panel: text, last: text, has_second_copy: false };
        History { folder, rules, rng: Rng::with_seed(seed), story: vec![format!("seed {seed}")] }
    }

    fn change_the_text(&mut self, page: &mut Page) {
        let History { folder, rules, rng, story, .. } = self;
        story.push("a save of the core or of panel.txt".to_owned());
        let text = if rng.u8(..10) == 0 { OPEN_FIELD } else { rng.choice(TEXTS).unwrap() };
        let options = if rng.u8(..5) == 0 { rng.choice(UNFIT) } else { rng.choice(OPTIONS) }.unwrap();
        if rng.bool() {
            match rng.u8(..3) {
                0 => rules.core = text,
                1 => rules.options = options,
                _ => {}
            }
            save(folder, CORE, page.core(rules), rng);
        } else {
            rules.panel = rng.choice([text, rules.core, rules.panel]).unwrap();
            save(folder, "panel.txt", rules.panel, rng);
        }
    }

    /// Adds, edits or deletes a file, which then has an old date.
    fn change_a_file(&mut self, page: &mut Page) {
        let History { folder, rules, rng, story, .. } = self;
        let name = match rng.u8(..8) {
            _ if rules.has_second_copy => SECOND_COPY,
            0 => SECOND_COPY,
            1 => "top.v",
            2 => "top.xdc",
            // A partner's.
            3 if folder.path(BITSTREAM).exists() => BITSTREAM,
            _ => rng.choice(ADDED).unwrap(),
        };
        story.push(format!("a change of {name}"));
        let old = std::fs::read(folder.path(name)).ok();
        rules.has_second_copy = name == SECOND_COPY && old.is_none();
        if old.is_some() && (name == SECOND_COPY || ADDED.contains(&name) && rng.bool()) {
            return std::fs::remove_file(folder.path(name)).unwrap();
        }
        let more = if name == SECOND_COPY { page.core(rules).to_owned() } else { format!("// {}\n", rng.u32(..)) };
        folder.write(name, [old.unwrap_or_default(), more.into_bytes()].concat());
        redate(folder, name, rng);
    }

    fn copy_or_clone(&mut self) {
        if self.rng.u8(..3) == 0 {
            self.story.push("a clone".to_owned());
            self.folder = clone_on_windows(&self.folder);
            mock_vivado(&self.folder);
        }
        for name in DESIGN.into_iter().chain(["panel.txt", "panel.sum", BITSTREAM]) {
            if self.folder.path(name).exists() {
                redate(&self.folder, name, &mut self.rng);
            }
        }
    }

    /// Builds in one of the four ways, holds that to the rules, and gives the words of its outcome.
    fn build(&mut self, page: &mut Page) -> &'static str {
        let History { folder, rules, rng, story } = self;
        let bytes = |name: &str| std::fs::read(folder.path(name)).ok();
        let (before, core, panel) = (*rules, bytes(CORE), bytes("panel.txt"));
        let (has_command, (tool, words)) =
            (rng.bool(), rng.choice([("make", "-s bitstream"), ("vivado", "")]).unwrap());
        story.push(format!("{tool}, command {has_command}, on {before:?}"));

        let Run { status, stdout, stderr } =
            if has_command { with_binary } else { without_binary }(folder, tool, words);
        let ((goes_on, words), said) = (rules.build(has_command), stdout + &stderr);
        let story = format!("{}\n{said}", story.join("\n"));
        let is_quiet = said.lines().all(|line| line == "synthesised");
        assert!((status == 0) == goes_on && said.contains(words) && is_quiet == words.is_empty(), "{story}");

        let (mut new_core, mut new_panel) = (core, panel.clone());
        if rules.core != before.core {
            assert_eq!(kept(folder, &said), before.core.as_bytes(), "{story}");
            new_core = Some(page.core(rules).into());
        }
        if rules.panel != before.panel {
            assert_eq!(Some(kept(folder, &said)), panel, "{story}");
            new_panel = Some(rules.panel.into());
        }
        assert!(bytes(CORE) == new_core && bytes("panel.txt") == new_panel, "{story}");

        assert!(bytes(BITSTREAM) == goes_on.then(|| bitstream_of(folder)), "{story}");
        words
    }
}

#[test]
fn no_history_of_edits_files_clones_and_builds_loses_an_edit_or_leaves_a_stale_bitstream() {
    let (mut page, mut outcomes) = (Page::default(), BTreeMap::<&str, usize>::new());
    for seed in 0..24 {
        let mut history = History::start(seed);
        for _ in 0..40 {
            match history.rng.u8(..14) {
                0..5 => history.change_the_text(&mut page),
                5..8 => history.change_a_file(&mut page),
                8 => history.copy_or_clone(),
                _ => *outcomes.entry(history.build(&mut page)).or_default() += 1,
            }
        }
    }
    assert!(outcomes.len() == 10 && outcomes.values().all(|&count| count >= 4), "{outcomes:?}");
}
