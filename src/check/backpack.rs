//! Reads an I2C bus as a backpack would, and finds its address and its pin map.

use super::cause::Cause;
use super::formats::{Level, Recording};
use super::levels::Levels;
use super::miswiring::Reading;
use super::names::Role;
use super::nets::Net;
use super::pinout::Mapped;
use super::search::assignments;
use super::tape::{Sample, Tape};
use super::timebase::{Pass, Timebase};
use super::wire::Wire;
use crate::device::{Backpack, Bus, Config, Rule, Time, is_expander_address};
use crate::model::{ExpanderPort, Listener, Measurement};
use anyhow::Result;
use std::collections::BTreeMap;

/// The port writes from which the pin map is told, and the nets that are tried as SCL and SDA.
const OPENING: usize = 2000;
const MOST_LINES: usize = 48;
/// Noise can pass for fewer.
const LEAST_BYTES: u64 = 4;
/// The broken limits that are kept. Beyond this only a new worst case is.
const MOST_MEASUREMENTS: usize = 1_000_000;

/// What was sent to one address.
#[derive(Default)]
struct Traffic {
    acknowledged: u64,
    refused: u64,
    opening: Vec<u8>,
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
    pub dark: Option<Cause>,
}

/// Streams the bus. `each` gets the time, the listener, and any byte as its address, its data and its ACK.
fn listen(
    recording: &Recording,
    timebase: Timebase,
    lines: &[(Role, Wire)],
    mut each: impl FnMut(Time, &mut Listener, Option<(u8, Option<u8>, bool)>),
) -> Result<Pass> {
    let tap = |role: Role| lines.iter().find(|line| line.0 == role).map(|line| line.1.taps()[0]);
    let [scl, sda] =
        [(Role::Scl, Role::SclDrive), (Role::Sda, Role::SdaDrive)].map(|(line, drive)| (tap(line), tap(drive)));
    let mut bus = Listener::default();
    timebase.stream(recording, Levels::new(lines.iter().map(|line| line.1.taps()[0])), |now, levels| {
        let [scl, sda] = [scl, sda].map(|(line, drive)| {
            (line.is_none() || levels.get(line) != Level::Low) && levels.get(drive) != Level::High
        });
        let write = bus.update(now, scl, sda).filter(|byte| byte.target & 1 == 0);
        each(now, &mut bus, write.map(|byte| (byte.target >> 1, byte.data, byte.acknowledged)));
    })
}

fn push(tape: &mut Tape, time: Time, port: ExpanderPort) {
    tape.push(Sample { time, pins: port.pins(), answer: None, lines: port.pins().db });
}

/// How much sense port bytes make under a pin map; `None` if they do not start an LCD.
fn sense(bytes: &[u8], backpack: Backpack) -> Option<i32> {
    let (mut tape, mut port) = (Tape::new(4), ExpanderPort::new(backpack));
    bytes.iter().for_each(|&byte| push(&mut tape, port.write(Time::ZERO, byte), port));
    let sense = Reading::plain(Bus::Four).sense(&tape);
    sense.starts.then_some(sense.score())
}

/// `None` if nothing at all is sent on `lines`. `config` has what the user said of the backpack.
pub fn read(
    recording: &Recording,
    timebase: Timebase,
    lines: &[(Role, Wire)],
    config: &Config,
) -> Result<Option<Found>> {
    let mut traffic: BTreeMap<u8, Traffic> = BTreeMap::new();
    listen(recording, timebase, lines, |_, bus, byte| {
        bus.measured.clear();
        if let Some((address, data, acknowledged)) = byte {
            let traffic = traffic.entry(address).or_default();
            *(if acknowledged { &mut traffic.acknowledged } else { &mut traffic.refused }) += 1;
            traffic.opening.extend(data.filter(|_| traffic.opening.len() < OPENING));
        }
    })?;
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
    let Some((&likeliest, _)) = traffic.iter().max_by_key(merit) else { return Ok(None) };
    let address = config.i2c_address.unwrap_or(likeliest);
    let Traffic { acknowledged, refused, opening } = traffic.remove(&address).unwrap_or_default();
    let fitting = best_map(&opening);
    let backpack = config.backpack.or(fitting).unwrap_or(Backpack::Pcf8574);

    // The tapes start with the first byte, since the port may or may not have just powered up.
    let (mut tapes, mut ports) = ([Tape::new(4), Tape::new(4)], [ExpanderPort::new(backpack); 2]);
    let (mut measured, mut tightest, mut text_lit) = (Vec::new(), BTreeMap::<Rule, Time>::new(), None);
    let pass = listen(recording, timebase, lines, |now, bus, byte| {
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
        let Some((_, Some(data), acknowledged)) = byte.filter(|byte| byte.0 == address) else { return };
        for (tape, port) in tapes.iter_mut().zip(&mut ports).skip(usize::from(!acknowledged)) {
            push(tape, port.write(now, data), *port);
        }
        text_lit = if ports[1].pins().e && ports[1].pins().rs { Some(ports[1].is_lit()) } else { text_lit };
    })?;
    tapes.iter_mut().for_each(|tape| tape.end = tape.end.max(pass.end));

    let no_ack = |what: String| {
        let fix = "Check the address (0x27 or 0x3F with no jumper closed, without the R/W bit), the power and the pull-ups. A bench must answer too.";
        Cause::new("no-ack", format!("{what} {fix}"))
    };
    let fatal = if acknowledged + refused == 0 || !is_expander_address(address) && fitting.is_none() && acknowledged > 0
    {
        Some(Cause::new(
            "never-initialised",
            format!(
                "Never initialised: the traffic is for {likeliest:#04x}, and none for the backpack. Check the address."
            ),
        ))
    } else if acknowledged == 0 {
        Some(no_ack(format!("Nothing acknowledges the address {address:#04x}.")))
    } else {
        wrong_map(&opening, backpack, fitting)
    };
    let unanswered =
        (refused > 0).then(|| no_ack(format!("{refused} byte(s) for {address:#04x} got no ACK, and were lost.")));
    let other =
        if backpack == Backpack::Pcf8574 { " If yours is lit by a low, give --backpack pcf8574-low." } else { "" };
    let (pin, level) = (backpack.pins().backlight, if backpack.pins().lit_when { "high" } else { "low" });
    let dark = (text_lit == Some(false) && !ports[1].is_lit())
        .then(|| Cause::new("backlight-off", format!("The backlight is left off, which hides the text on most modules. Keep P{pin} {level} in every byte.{other}")));
    let [heard, sent] = tapes;
    Ok(Some(Found { address, backpack, lit: ports[0].is_lit(), heard, sent, measured, pass, fatal, unanswered, dark }))
}

/// Bytes that start an LCD under some other map than `backpack`'s.
fn wrong_map(bytes: &[u8], backpack: Backpack, fitting: Option<Backpack>) -> Option<Cause> {
    if sense(bytes, backpack).is_some() {
        return None;
    }
    let map = backpack.pins();
    let sent = fitting.map(|other| format!("a {other} backpack")).or_else(|| {
        let net = |bit: usize| {
            let mut net = Net::new(Wire::new("P", "P", bit, 1, None));
            (1..).zip(bytes).for_each(|(time, &byte)| net.set(time, Level::of_bit(byte.into(), bit), OPENING));
            net
        };
        let found =
            assignments(&(0..8).map(net).collect::<Vec<_>>(), &Mapped::new(), Some(Bus::Four)).into_iter().next()?;
        let data: Vec<String> = found.data.iter().map(|bit| format!("P{bit}")).collect();
        Some(format!("RS on P{}, E on P{} and DB4 to DB7 on {}", found.rs, found.e, data.join(" ")))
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
        "pin-map",
        format!(
            "Wrong pin map: the bytes are laid out for {sent}, but a {backpack} has {own}. Change the driver's map."
        ),
    ))
}

/// The pair of nets that carries the most whole bytes to an expander's address.
pub fn by_behaviour(nets: &[Net]) -> Option<Vec<(Role, Wire)>> {
    let busy: Vec<&Net> = nets.iter().filter(|net| net.edges.len() > 5 && net.edges[0] == 0).take(MOST_LINES).collect();
    let merit = |scl: &Net, sda: &Net| {
        let mut times: Vec<u64> =
            scl.edges.iter().take(OPENING).chain(sda.edges.iter().take(OPENING)).copied().collect();
        times.sort();
        let mut bus = Listener::default();
        let bytes =
            times.iter().filter_map(|&time| bus.update(Time::ps(time), scl.before(time + 1), sda.before(time + 1)));
        let bytes = bytes.filter(|byte| is_expander_address(byte.target >> 1)).count() as u64;
        bytes.saturating_sub(4 * bus.broken_bytes)
    };
    let pairs = busy.iter().flat_map(|&scl| busy.iter().map(move |&sda| (merit(scl, sda), scl, sda)));
    let (_, scl, sda) = pairs.filter(|pair| pair.0 >= LEAST_BYTES).min_by_key(|pair| std::cmp::Reverse(pair.0))?;
    Some(vec![(Role::Scl, scl.wire.clone()), (Role::Sda, sda.wire.clone())])
}
