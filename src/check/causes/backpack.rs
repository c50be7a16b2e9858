//! Reads an I2C bus as a backpack would, and finds its address, its pin map and its faults.

use super::cause::Cause;
use crate::check::CauseId;
use crate::check::formats::{Level, Pass, Wire};
use crate::check::habits::Likeness;
use crate::check::pins::{Hearing, Map, Net, Pinout, Playback, Role, Side, port_writes, rank};
use crate::device::{Backpack, Bus, Config, Rule, Time, is_expander_address};
use crate::model::{Byte, ExpanderPort, Listener, Measurement, Sample, Tape};
use anyhow::{Context, Result, bail};
use std::collections::BTreeMap;

/// The port writes from which the pin map is told.
const OPENING: usize = 2000;
/// The broken limits that are kept. Beyond this only a new worst case is.
const MOST_MEASUREMENTS: usize = 1_000_000;
/// A bus that stands still for longer has stopped, and is not just cut off in mid-bit.
const LONGEST_BIT: Time = Time::us(200);

/// What was sent to one address.
#[derive(Default)]
struct Traffic {
    acknowledged: u64,
    refused: u64,
    opening: Vec<u8>,
    /// Where each transfer starts in that.
    starts: Vec<usize>,
}

pub struct Found {
    pub address: u8,
    pub backpack: Backpack,
    pub lit: bool,
    /// The port as the backpack had it, and as it would be had every byte been acknowledged.
    pub heard: Tape,
    pub sent: Tape,
    pub measured: Vec<Measurement>,
    pub pass: Pass,
    /// A fault that leaves nothing else to tell.
    pub fatal: Option<Cause>,
    pub unanswered: Option<Cause>,
    /// Nothing at all was acknowledged.
    pub is_absent: bool,
    pub dark: Option<Cause>,
}

/// Streams the bus. `each` gets the time, the listener, and any byte.
fn listen(
    playback: Playback,
    pinout: &Pinout,
    mut each: impl FnMut(Time, &mut Listener, Option<Byte>),
) -> Result<Pass> {
    let mut bus = Listener::default();
    pinout.stream(playback, |now, level| {
        let [scl, sda] = pinout.i2c_lines(level);
        let byte = bus.update(now, scl, sda);
        each(now, &mut bus, byte);
    })
}

/// How much sense port bytes make under a pin map; `None` if they do not start an LCD.
fn sense(bytes: &[u8], backpack: Backpack) -> Option<i32> {
    Some(Likeness::of(Bus::Four, &port_writes(bytes, backpack)))
        .filter(|heard| heard.starts() || heard.carries_bytes() && heard.characters > 0)
        .map(|heard| heard.total as i32)
}

/// What else than a PCF8574 the traffic is for. Such chips take a register or a control byte first.
fn other_chip(address: u8, Traffic { opening, starts, acknowledged, .. }: &Traffic) -> Option<&'static str> {
    let firsts: Vec<u8> =
        starts.windows(2).filter(|pair| pair[1] - pair[0] >= 2).map(|pair| opening[pair[0]]).collect();
    let mostly = |bytes: &[u8]| {
        starts.len() > 4 && 4 * firsts.iter().filter(|first| bytes.contains(first)).count() >= 3 * (starts.len() - 1)
    };
    if address >> 3 == 4 && mostly(&[0x09, 0x0A, 0x12, 0x13, 0x14, 0x15]) {
        return Some("an MCP23008 or MCP23017");
    }
    let is_other = if is_expander_address(address) { mostly(&[0x00, 0x40, 0x80, 0xFE]) } else { *acknowledged > 0 };
    is_other.then_some("a module with commands of its own, or for another chip")
}

/// `config` has what the user said of the backpack.
pub fn read(playback: Playback, pinout: &Pinout, config: &Config) -> Result<Found> {
    let mut traffic: BTreeMap<u8, Traffic> = BTreeMap::new();
    let mut awaited = None;
    let first_pass = listen(playback, pinout, |now, bus, byte| {
        bus.measured.clear();
        let is_awaited = bus.ack_slot().is_some() && bus.target().is_none() && bus.sda();
        awaited = is_awaited.then(|| (bus.addressed() >> 1, now));
        // A master itself leaves the last byte that it reads unacknowledged.
        if let Some(Byte { target, data, acknowledged }) =
            byte.filter(|byte| byte.target & 1 == 0 || byte.data.is_none())
        {
            let traffic = traffic.entry(target >> 1).or_default();
            *(if acknowledged { &mut traffic.acknowledged } else { &mut traffic.refused }) += 1;
            if traffic.opening.len().max(traffic.starts.len()) < OPENING {
                traffic.starts.extend(data.is_none().then_some(traffic.opening.len()));
                traffic.opening.extend(data);
            }
        }
    })?;
    // A master may wait for the ACK of its address before it gives the ninth clock.
    if let Some((address, _)) = awaited.filter(|&(_, since)| first_pass.end - since > LONGEST_BIT) {
        traffic.entry(address).or_default().refused += 1;
    }
    let best_map = |bytes: &[u8]| {
        Backpack::all()
            .filter_map(|backpack| Some((sense(bytes, backpack)?, backpack)))
            .min_by_key(|found| -found.0)
            .map(|found| found.1)
    };
    // A start-up counts most, even at an address that no expander has; a bus scan sends no data.
    let merit = |&(&address, traffic): &(&u8, &Traffic)| {
        (
            best_map(&traffic.opening).is_some(),
            is_expander_address(address),
            traffic.acknowledged > 0,
            traffic.opening.len(),
            traffic.refused,
        )
    };
    let quiet = "no byte is sent on SCL and SDA; check that the design leaves reset and that both lines are pulled up";
    let likeliest = *traffic.iter().max_by_key(merit).context(quiet)?.0;
    let (address, is_scan) = (config.i2c_address.unwrap_or(likeliest), traffic.len() > 3);
    let traffic = traffic.remove(&address).unwrap_or_default();
    let fitting = best_map(&traffic.opening);
    if let Some(chip) = other_chip(address, &traffic).filter(|_| fitting.is_none()) {
        bail!(
            "the traffic to {address:#04x} is for {chip}; only a PCF8574 backpack can be judged, so record the LCD's own pins, or name them with --map e=SIGNAL"
        );
    }
    let Traffic { acknowledged, refused, opening, .. } = traffic;
    let backpack = config.backpack.or(fitting).unwrap_or(Backpack::Pcf8574);

    // The tapes start with the first byte, since the port may or may not have just powered up.
    let (mut tapes, mut ports) = ([Tape::new(4), Tape::new(4)], [ExpanderPort::new(backpack); 2]);
    let (mut measured, mut tightest, mut text_lit) = (Vec::new(), BTreeMap::<Rule, Time>::new(), None);
    let pass = listen(playback, pinout, |now, bus, byte| {
        // Other chips on the bus may be faster. What comes before an address belongs to it.
        if bus.target().is_some() || bus.measured.len() > OPENING {
            let is_ours = bus.target() == Some(address << 1);
            for (rule, time, length) in bus.measured.drain(..).filter(|_| is_ours) {
                let is_tightest = tightest.get(&rule).is_none_or(|&tightest| length < tightest);
                tightest.extend(is_tightest.then_some((rule, length)));
                measured.extend(
                    (is_tightest || length < config.timing.get(rule) && measured.len() < MOST_MEASUREMENTS)
                        .then_some((rule, time, length)),
                );
            }
        }
        let Some(Byte { data: Some(data), acknowledged, .. }) = byte.filter(|byte| byte.target == address << 1) else {
            return;
        };
        for (tape, port) in tapes.iter_mut().zip(&mut ports).skip(usize::from(!acknowledged)) {
            let (time, pins) = (port.write(now, data), port.pins());
            tape.push(Sample { time, pins, answer: None, lines: pins.db });
        }
        text_lit = if ports[1].pins().e && ports[1].pins().rs { Some(ports[1].is_lit()) } else { text_lit };
    })?;
    tapes.iter_mut().for_each(|tape| tape.end = tape.end.max(pass.end));

    let no_ack = |what: String| {
        let fix = "Check the address (0x27 or 0x3F with no jumper closed, without the R/W bit), the power and the pull-ups. A testbench must answer too.";
        Cause::new(CauseId::NoAck, format!("{what} {fix}"))
    };
    let fatal = if acknowledged + refused == 0 {
        Some(Cause::new(
            CauseId::NeverInitialised,
            format!(
                "Never initialised: the traffic is for {likeliest:#04x}, and none for the backpack. Check the address."
            ),
        ))
    } else {
        wrong_map(&opening, backpack, fitting)
    };
    let is_absent = acknowledged == 0;
    let unanswered = (refused > 0).then(|| {
        no_ack(match (is_absent, is_scan) {
            (true, true) => "Nothing is acknowledged, and the transfers start with many different bytes. Each must start with the address.".to_owned(),
            (true, false) => format!("Nothing acknowledges the address {address:#04x}."),
            (false, _) => format!("{refused} byte(s) for {address:#04x} got no ACK, and were lost."),
        })
    });
    let other =
        if backpack == Backpack::Pcf8574 { " If yours is lit by a low, give --backpack pcf8574-low." } else { "" };
    let (pin, level) = (backpack.pins().backlight, if backpack.pins().lit_when { "high" } else { "low" });
    let dark = (text_lit == Some(false) && !ports[1].is_lit())
        .then(|| Cause::new(CauseId::BacklightOff, format!("The backlight is left off, which hides the text on most modules. Keep P{pin} {level} in every byte.{other}")));
    let [heard, sent] = tapes;
    Ok(Found {
        address,
        backpack,
        lit: ports[0].is_lit(),
        heard,
        sent,
        measured,
        pass,
        fatal,
        unanswered,
        is_absent,
        dark,
    })
}

/// Bytes that start an LCD under some other map than `backpack`'s.
fn wrong_map(bytes: &[u8], backpack: Backpack, fitting: Option<Backpack>) -> Option<Cause> {
    if sense(bytes, backpack).is_some() {
        return None;
    }
    let map = backpack.pins();
    let sent = fitting.map(|other| format!("a {other} backpack")).or_else(|| {
        let mut nets = Vec::from_iter(Net::of(&Wire::new("P", "P", 0, 8, None)));
        for (bit, net) in nets.iter_mut().enumerate() {
            (0..).zip([0].iter().chain(bytes)).for_each(|(time, &byte)| net.set(time, Level::of_bit(byte.into(), bit)));
        }
        // Port bytes have no times, so they are ranked without the model.
        let unplayed = |_: &Pinout| Hearing::default();
        let ranking = rank(&nets, &Map::default(), &Config::default(), Some(Bus::Four), &unplayed);
        let pinout = ranking.pinouts.first().filter(|_| ranking.is_convincing)?;
        let name = |net: &Net| format!("P{}", net.tap.position);
        let data: Vec<String> = pinout.lines(Side::Pins).into_iter().map(name).collect();
        Some(format!(
            "RS on {}, E on {} and DB4 to DB7 on {}",
            name(pinout.get(Role::Rs)?),
            name(pinout.get(Role::E)?),
            data.join(" ")
        ))
    })?;
    let own = format!(
        "RS on P{}, R/W on P{}, E on P{} and DB4 to DB7 on P{} to P{}",
        map.rs,
        map.rw,
        map.e,
        map.db4,
        map.db4 + 3
    );
    Some(Cause::new(
        CauseId::PinMap,
        format!(
            "Wrong pin map: the bytes are laid out for {sent}, but a {backpack} has {own}. Change the driver's map."
        ),
    ))
}
