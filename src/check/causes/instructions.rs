//! Mistakes in what a driver sent, as a chip that is never busy took it.

use super::cause::Cause;
use super::glyphs;
use super::placement::misplaced_text;
use super::rerun::Rerun;
use crate::check::CauseId;
use crate::device::{Bus, Config, Profile, Rule, Time};
use crate::model::{Lcd, Port};

/// A driver that is quiet for this long at the end has stopped, and is not just waiting.
const STOPPED: Time = Time::ms(100);
/// No driver waits this long between the halves of a byte, nor an LCD to get ready.
const HALF_BYTE: Time = Time::ms(2);
const STUCK: Time = Time::ms(3);

/// A driver's pins may glitch this often before it starts.
const STRAY_WRITES: u64 = 3;
/// A screen flickers if it is wiped this many times in a row before it could be read, and has not stood for long since.
const FLICKERS: u64 = 3;
const SETTLED: Time = Time::ms(1000);
/// Some sound drivers send their start-up twice, and so begin it again once.
const RESTARTS: u64 = 2;
/// A driver is stuck if it sends so many instructions and no new one, for so long.
const REPEATS: u64 = 16;
const REPEATING: Time = Time::ms(500);

const NO_WAKE_UP: &str = "the driver has no wake-up, so it is sure to work only from power-on; an LCD keeps its power, and its \
    4-bit mode, while an FPGA is programmed again. Send 0x3, 0x3, 0x3, 0x2 as single nibbles first";

#[derive(Default)]
pub struct Mistakes {
    pub causes: Vec<Cause>,
    /// One of them leaves no sense in the bytes.
    pub scrambled: bool,
    pub warnings: Vec<String>,
}

/// `lcd` is what `rerun` leaves on a chip that is never busy.
pub fn mistakes(lcd: &Lcd, rerun: &Rerun) -> Mistakes {
    let (config, end, mut all) = (lcd.config(), rerun.tape.end, Mistakes::default());
    let any_text = lcd.ports().any(|port| port.symptoms.any_text);
    for (number, port) in lcd.ports().enumerate() {
        let mut found = Vec::from_iter(fatal(config, port, end));
        all.scrambled |= !found.is_empty();
        if found.is_empty() {
            found = hidden_text(config, number, port, rerun.initialised, &mut all.warnings);
            found.extend(flicker(port, end).or_else(|| wiped(port, end)));
            let lacks_wake_up = config.bus == Bus::Four && !port.symptoms.was_woken && !rerun.initialised;
            all.warnings.extend((lacks_wake_up && any_text && number == 0).then(|| NO_WAKE_UP.to_owned()));
        }
        if found.is_empty() && !any_text {
            found.push(nothing_written(port, end));
        }
        found.retain(|cause| all.causes.iter().all(|earlier| earlier.id != cause.id));
        let half = if config.geometry.chips() == 1 { "" } else { ["Upper half: ", "Lower half: "][number] };
        all.causes.extend(found.into_iter().map(|cause| Cause::new(cause.id, format!("{half}{}", cause.message))));
    }
    all
}

fn flicker(port: &Port, end: Time) -> Option<Cause> {
    let (count, first) = port.symptoms.wipes.hasty.0?;
    let fix = "Initialise and clear once. Then set the address, with 0x80 or 0xC0, and write over the old text.";
    let message = format!(
        "The screen flickers: from {first} it is cleared {count} times, each before its text can be read. {fix}"
    );
    (count >= FLICKERS && end - port.symptoms.last_pulse < SETTLED).then(|| Cause::new(CauseId::Flicker, message))
}

/// The glass is left blank by a Clear that came before its text could be seen.
fn wiped(port: &Port, end: Time) -> Option<Cause> {
    let wipes = port.symptoms.wipes;
    let (cleared, stood) = wipes.unseen.filter(|_| port.chip.is_blank())?;
    let message = format!(
        "The screen stays blank: at {cleared} a Clear (0x01) wiped the text, {stood} after it was written. Clear before the text, \
         and then leave the text there. Look at what the driver sends once it has finished."
    );
    // Where earlier text was seen, the recording may only have ended between two screens.
    (!wipes.any_seen || end - cleared >= SETTLED).then(|| Cause::new(CauseId::Flicker, message))
}

/// A fault after which nothing else can be told.
fn fatal(config: &Config, port: &Port, end: Time) -> Option<Cause> {
    let (chip, symptoms, four) = (&port.chip, &port.symptoms, config.bus == Bus::Four);
    if let Some((count, first)) =
        symptoms.polls.0.filter(|&(count, first)| count > 2 && symptoms.last_pulse - first > STUCK)
    {
        let fix = "In a testbench, something must answer a read with DB7 low. On a board, let go of the data lines while reading, \
            check R/W and DB7, and give up after a time; or wait instead of polling.";
        return Some(Cause::new(
            CauseId::BusyStuck,
            format!("The busy flag never clears: the driver polls {count} times from {first} to the end. {fix}"),
        ));
    }
    if symptoms.any_read && !symptoms.any_write {
        return Some(Cause::rw_always_high());
    }
    let unwritten = symptoms.any_text_read && !symptoms.any_data;
    if unwritten || symptoms.foreign_reads.0.is_some_and(|(count, _)| count > 1) {
        return Some(Cause::new(
            CauseId::RwHigh,
            "R/W is high while the text is sent, so the LCD takes it for reads. Lower R/W again after each poll.",
        ));
    }
    let quiet = end - symptoms.last_pulse;
    if !symptoms.any_write {
        let fix = "Check that the design leaves reset, that the recording outlasts its first wait, and that E is the right signal.";
        return (end >= Profile::hd44780().get(Rule::PowerOn)).then(|| {
            Cause::new(CauseId::NeverInitialised, format!("Never initialised: E never pulses in {end}. {fix}"))
        });
    }
    if let Some((count, first)) = symptoms.only_zeros.0.filter(|&(_, first)| symptoms.last_pulse - first >= REPEATING) {
        let fix = "Check the data lines' pin assignments, and what should take the driver on from its first state.";
        let message =
            format!("Never initialised: all {count} writes from {first} on are 0x00, which is no instruction. {fix}");
        return Some(Cause::new(CauseId::NeverInitialised, message));
    }
    if !symptoms.any_rs_high
        && chip.configured
        && (symptoms.ever_on || chip.display_on)
        && symptoms.odd_pairs.0.is_none()
        && symptoms.letters.0.is_some()
    {
        return Some(Cause::rs_always_low());
    }
    // Until some data has come, a start-up may simply be unfinished.
    if !symptoms.any_rs_high && quiet < STOPPED && symptoms.odd_pairs.0.is_none() {
        return None;
    }
    // On four lines, half of some later byte may pass for the Function Set that never came.
    let is_asleep = match four {
        true => !symptoms.ever_four_bit || symptoms.text_before_start_up > STRAY_WRITES,
        false => !chip.configured && !chip.display_on,
    };
    if is_asleep && four && chip.configured && symptoms.any_text && !symptoms.any_lower_half {
        let message = "The driver is for eight data lines, and only four are wired: each byte has one pulse, so the LCD gets only \
            its upper half. Wire DB0 to DB3 too, or send each byte as two nibbles after 0x3, 0x3, 0x3, 0x2.";
        return Some(Cause::new(CauseId::HalfBytes, message));
    }
    if is_asleep {
        let (what, steps) = match four {
            true => ("was never put into 4-bit mode", "0x3, 0x3, 0x3, 0x2 as single nibbles, then 0x28"),
            false => ("never got a Function Set", "0x30 three times, then 0x38"),
        };
        let fix = "If the recording starts after initialisation, add --initialised.";
        return Some(Cause::new(
            CauseId::NeverInitialised,
            format!("Never initialised: the LCD {what}. Send {steps}. {fix}"),
        ));
    }
    let wrong_width =
        symptoms.text_in_eight_bit.unwrap_or(chip.eight_bit) == four || !four && symptoms.text_in_four_bit;
    let odd = symptoms.odd_pairs.0.map(|(_, first)| format!("from {first} it pairs halves of different bytes"));
    let half_byte =
        (port.mid_byte() && quiet > HALF_BYTE && !symptoms.text_seen).then(|| "it is left with half a byte".to_owned());
    if let Some(evidence) = odd.or(half_byte).filter(|_| four) {
        let fix = "Look for a missing or extra E pulse; the wake-up writes are single pulses.";
        return Some(Cause::new(CauseId::NibblePhase, format!("The LCD is out of nibble phase: {evidence}. {fix}")));
    }
    let (mode, wired) = if four { (8, 4) } else { (4, 8) };
    wrong_width.then(|| {
        Cause::new(
            CauseId::BusWidth,
            format!("The LCD takes its text in {mode}-bit mode on {wired} data lines. Check DL in Function Set."),
        )
    })
}

fn nothing_written(port: &Port, end: Time) -> Cause {
    let quiet = end - port.symptoms.last_pulse;
    if let Some(stray) = glyphs::stray_code(port).filter(|_| quiet >= STOPPED || !port.chip.in_cgram) {
        return Cause::new(CauseId::StillInCgram, format!("Still in CGRAM: {stray}."));
    }
    if let Some((count, first)) = port.symptoms.restarts.0.filter(|&(count, _)| count >= RESTARTS) {
        let fix = "Look at what takes the driver back to its first state, such as a reset, or a counter that wraps.";
        let message = format!("No character is sent: from {first} the start-up begins again, {count} times. {fix}");
        return Cause::new(CauseId::NoText, message);
    }
    if quiet >= STOPPED {
        return Cause::new(
            CauseId::NoText,
            format!(
                "No character is sent: E stops {quiet} before the end. Look at what the driver waits for after its start-up."
            ),
        );
    }
    if let Some((count, first)) =
        port.symptoms.repeats.0.filter(|&(count, first)| count >= REPEATS && end - first >= REPEATING)
    {
        let fix = "Look at what should take the driver on to its next state.";
        return Cause::new(
            CauseId::NoText,
            format!("No character is sent: from {first} the driver only repeats itself, {count} times. {fix}"),
        );
    }
    let when = if port.symptoms.any_write {
        "before any character is sent"
    } else {
        "before the first pulse, while an LCD is still powering up"
    };
    Cause::new(CauseId::EndsEarly, format!("The recording ends at {end}, {when}. Simulate or record for longer."))
}

fn hidden_text(
    config: &Config,
    number: usize,
    port: &Port,
    starts_late: bool,
    warnings: &mut Vec<String>,
) -> Vec<Cause> {
    let mut mended = port.clone();
    let (chip, symptoms, geometry) = (&mut mended.chip, &port.symptoms, config.geometry);
    let mut found = Vec::new();
    if config.layout().lines() == 4 && !chip.four_lines {
        let message =
            "The KS0073 was never put into four-line mode. Send 0x2C, 0x09, 0x28 (on eight lines 0x3C, 0x09, 0x38).";
        return Vec::from_iter(symptoms.any_text.then(|| Cause::new(CauseId::FourLinesOff, message)));
    }
    if !chip.shows_text {
        found.push(Cause::new(
            CauseId::DisplayOff,
            "The WS0010 is left in graphics mode or with its supply off. Send 0x17.",
        ));
    }
    if geometry.two_lines() && chip.lines() == 1 && symptoms.any_text {
        let message =
            format!("One-line mode on a {geometry} module, which needs two lines. Set N (0x08) in Function Set.");
        if chip.ddram[40..].iter().any(|&code| code != b' ') {
            found.push(Cause::new(CauseId::OneLineMode, message));
        } else {
            warnings.push("the LCD is in one-line mode, so its lower row cannot be used".to_owned());
        }
        // As far as the text goes, this is what two lines would hold.
        let second = chip.ddram[0x40..].to_vec();
        chip.ddram[40..].fill(b' ');
        chip.ddram[40..56].copy_from_slice(&second);
        chip.two_lines = true;
    }
    match (chip.display_on || !symptoms.any_text, symptoms.text_seen, symptoms.ever_on) {
        (true, ..) => {}
        (_, true, _) => warnings.push("the driver showed its text, then switched the display off".to_owned()),
        (.., true) => found.push(Cause::new(
            CauseId::DisplayOff,
            "The display was switched off again before any text came. Send 0x08 first and 0x0C after it.",
        )),
        _ => found
            .push(Cause::new(CauseId::DisplayOff, "The display was never switched on. Send 0x0C; 0x08 turns it off.")),
    }
    if let Some((count, first)) = symptoms.text_in_cgram.0.filter(|&(count, _)| chip.in_cgram || count >= 3) {
        let fix = "Set a DDRAM address (0x80 and up; the second row is 0xC0) before text.";
        found.push(Cause::new(
            CauseId::StillInCgram,
            format!("Still in CGRAM: {count} character(s) went into glyph memory, from {first}. {fix}"),
        ));
    }
    found.extend(misplaced_text(config, number, &mended, starts_late, warnings));
    if found.is_empty() && symptoms.any_text {
        warnings.extend(glyphs::stray_code(port));
        warnings.extend(symptoms.backward_shifts.0.map(|(_, first)| {
            format!("from {first}, Entry Mode 0x05 writes backwards and moves the display to the right; for plain text send 0x06")
        }));
    }
    if port.mid_byte() {
        warnings.push("the recording ends between the halves of a byte".to_owned());
    }
    found
}
