//! What a module showed over time.

use super::chip::Appearance;
use super::glass::Glass;
use super::lcd::Lcd;
use crate::device::Time;

/// A picture that stands for less is one on the way to another.
const STANDS: Time = Time::ms(20);
const MOST: usize = 1000;

/// Each picture that stood, and the last, with when it appeared. The rows of a display that is off are blank.
#[derive(Default)]
pub struct Screens {
    /// The first thousand.
    pub shown: Vec<(Time, Glass)>,
    /// The last, if there are more than that.
    pub last_of_more: Option<(Time, Glass)>,
    present: Option<(Time, Glass)>,
    /// Whatever decides the picture, which is far quicker to compare than the picture is to draw; and when it last changed.
    state: Vec<Appearance>,
    changed: Time,
}

fn as_seen(lcd: &Lcd) -> Glass {
    let mut glass = lcd.glass();
    if !glass.display_on {
        glass.rows.iter_mut().for_each(|row| *row = " ".repeat(row.chars().count()));
    }
    glass
}

impl Screens {
    /// Call it after each change of the pins.
    pub fn look(&mut self, now: Time, lcd: &Lcd) {
        let state = || lcd.ports().map(|port| port.chip.appearance());
        if state().eq(self.state.iter().copied()) {
            return;
        }
        (self.state, self.changed) = (state().collect(), now);
        if self.shown.len() == MOST {
            return;
        }
        let glass = as_seen(lcd);
        match &mut self.present {
            Some(present) if present.1.rows == glass.rows => present.1 = glass,
            present => self.shown.extend(present.replace((now, glass)).filter(|old| now - old.0 >= STANDS)),
        }
    }

    pub fn finish(&mut self, lcd: &Lcd) {
        if self.shown.len() == MOST {
            self.last_of_more = Some((self.changed, as_seen(lcd)));
        } else {
            // The cursor and the glyphs may have changed since the text did.
            self.shown.extend(self.present.take().map(|(time, _)| (time, as_seen(lcd))));
        }
    }
}
