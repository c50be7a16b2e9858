//! Names, in plain words, why a screen is blank or wrong.

use super::findings::Findings;
use super::port::Port;
use super::symptoms::Symptoms;
use crate::device::{Bus, Config, Rule};

/// A likely cause.
#[derive(Clone, Debug)]
pub struct Diagnosis {
    pub id: &'static str,
    pub message: String,
}

pub fn diagnose(config: &Config, ports: &[&Port], findings: &Findings) -> Vec<Diagnosis> {
    let mut found = Vec::new();
    if let Some(group) = findings.violated.get(&Rule::EHigh) {
        let (measured, limit) = (group.worst.measured, group.worst.limit);
        let message =
            format!("E too short: it is high for {measured} and needs {limit}, so a real module may miss pulses.");
        found.push(Diagnosis { id: "e-too-short", message });
    }
    for (number, port) in ports.iter().enumerate() {
        let half = match (ports.len(), number) {
            (1, _) => "",
            (_, 0) => "Upper half: ",
            _ => "Lower half: ",
        };
        let mut add =
            |id: &'static str, message: String| found.push(Diagnosis { id, message: format!("{half}{message}") });
        // Lost writes can spoil the start-up, but a spoilt start-up also loses writes; the earlier is the cause.
        let early = port.symptoms.lost.contains_key(&Rule::PowerOn);
        if early {
            lost_writes(&port.symptoms, &mut add);
        }
        start_up_faults(config, port, &mut add);
        if !early {
            lost_writes(&port.symptoms, &mut add);
        }
        if port.symptoms.any_write {
            hidden_text(config, number, port, &mut add);
        }
    }
    found
}

fn start_up_faults(config: &Config, port: &Port, add: &mut impl FnMut(&'static str, String)) {
    let (chip, symptoms) = (&port.chip, &port.symptoms);
    let four = config.bus == Bus::Four;
    if symptoms.any_read && !symptoms.any_write {
        return add(
            "rw-high",
            "R/W is high or floating at every pulse, so nothing is written. Tie it to ground.".to_owned(),
        );
    }
    if !symptoms.any_write {
        let fix = "Check that the design leaves reset, that the recording outlasts the power-on wait, and that E is the right signal.";
        return add("never-initialised", format!("Never initialised: E never pulses. {fix}"));
    }
    if !chip.configured || (four && chip.eight_bit && !symptoms.ever_four_bit) {
        let (what, steps) = match four {
            true => ("was never put into 4-bit mode", "0x3, 0x3, 0x3, 0x2 as single nibbles, then 0x28"),
            false => ("never got a Function Set", "0x30 three times, then 0x38"),
        };
        let fix = "If the recording starts after initialisation, add --initialised.";
        return add("never-initialised", format!("Never initialised: the LCD {what}. Send {steps}. {fix}"));
    }
    let odd = symptoms.odd_pairs.0.map(|(_, first)| format!("from {first} it pairs halves of different bytes"));
    let half_byte =
        port.mid_byte().then(|| "it is left with half a byte, unless the recording just ends there".to_owned());
    if let Some(evidence) = odd.or(half_byte) {
        let fix = "Look for a missing or extra E pulse; the wake-up writes are single pulses.";
        add("nibble-phase", format!("The LCD is out of nibble phase: {evidence}. {fix}"));
    } else if four == chip.eight_bit {
        let (mode, wired) = if four { (8, 4) } else { (4, 8) };
        add(
            "bus-width",
            format!("The LCD is left in {mode}-bit mode on {wired} data lines. Check DL in Function Set."),
        );
    }
    if config.geometry.two_lines() && !chip.two_lines {
        let geometry = config.geometry;
        add(
            "one-line-mode",
            format!("One-line mode on a {geometry} module, which needs two lines. Set N (0x08) in Function Set."),
        );
    }
}

fn lost_writes(symptoms: &Symptoms, add: &mut impl FnMut(&'static str, String)) {
    for (rule, tally) in symptoms.lost.iter().rev() {
        let Some((count, first)) = tally.0 else { continue };
        let (id, when, fix) = match rule {
            Rule::PowerOn => {
                ("lost-at-power-on", "during the LCD's power-on reset", "Wait 40 ms before the first pulse.")
            }
            Rule::Clear => ("lost-after-clear", "after Clear or Home", "Wait 2.2 ms after 0x01, 0x02 and 0x03."),
            _ => ("lost-while-busy", "while the LCD was busy", "Wait 62 us after each byte."),
        };
        add(id, format!("Writes lost {when}: {count}, the first at {first}. {fix}"));
    }
}

fn hidden_text(config: &Config, number: usize, port: &Port, add: &mut impl FnMut(&'static str, String)) {
    let (chip, symptoms) = (&port.chip, &port.symptoms);
    if !chip.display_on {
        let what =
            if symptoms.ever_on { "The display was switched off again" } else { "The display was never switched on" };
        add("display-off", format!("{what}. Send 0x0C; 0x08 turns it off."));
    }
    let misplaced = symptoms.text_in_cgram.0.filter(|&(count, _)| chip.in_cgram || count >= 3);
    if let Some((count, first)) = misplaced {
        let fix = "Set a DDRAM address (0x80 and up) after defining glyphs.";
        add(
            "still-in-cgram",
            format!("Still in CGRAM: {count} character(s) went into glyph memory, from {first}. {fix}"),
        );
    }
    let geometry = config.geometry;
    let mut unseen = chip.ddram;
    for (owner, home) in geometry.positions().map(|(row, col)| geometry.locate(row, col)) {
        if let Some(index) = chip.shown_at(home).filter(|_| owner == number) {
            unseen[index] = b' ';
        }
    }
    let off_screen = unseen.iter().filter(|&&code| code != b' ').count();
    if off_screen > 0 {
        let fix = "Check the address (the second row starts at 0x40), any display shift, and --geometry.";
        add(
            "off-screen",
            format!("Text off screen: {off_screen} character(s) are where a {geometry} does not show them. {fix}"),
        );
    } else if !symptoms.any_text && misplaced.is_none() {
        add("no-text", "No character reached display RAM. RS must be high for data.".to_owned());
    }
}
