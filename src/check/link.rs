//! Decides how the LCD is attached, and to which signals: by their names first, then by what they do.

use super::backpack::{self, Found};
use super::formats::Recording;
use super::levels::Levels;
use super::miswiring::{self, Miswiring, Reading};
use super::names::{Role, Side};
use super::nets::{are_one_net, survey};
use super::options::ReplayOptions;
use super::pinout::{Mapped, Pinout, i2c_by_name};
use super::search::by_behaviour;
use super::tape::Tape;
use super::timebase::{Pass, Timebase};
use super::wire::{Tap, Wire};
use crate::device::{Bus, Time};
use anyhow::{Result, anyhow, ensure};
use std::collections::HashSet;

pub struct Parallel {
    pub tape: Tape,
    pub pass: Pass,
    pub bus: Bus,
    pub miswiring: Option<Miswiring>,
    /// When a pulse first latched an X.
    pub unknown_at: Option<Time>,
}

pub enum Link {
    Parallel(Box<Parallel>),
    Backpack(Box<Found>),
}

pub struct Attachment {
    pub link: Link,
    pub signals: Vec<(Role, Wire)>,
    /// The names did not settle it.
    pub by_behaviour: bool,
}

fn taps(pinout: &Pinout) -> impl Iterator<Item = Tap> {
    [pinout.e, pinout.e2, pinout.rs].into_iter().flatten().chain(pinout.data.iter().copied())
}

fn record(recording: &Recording, timebase: Timebase, pinout: &Pinout, options: &ReplayOptions) -> Result<Parallel> {
    ensure!(options.config.geometry.chips() == 1 || pinout.e2.is_some(), "a 40x4 has a second E; add --map e2=SIGNAL");
    ensure!(
        options.bus != Some(Bus::Eight) || pinout.data.len() == 8,
        "it has only four data lines; leave out --bus 8"
    );
    let levels = Levels::new(taps(pinout).chain(pinout.rw).chain(pinout.drive).chain(pinout.input.iter().copied()));
    let (mut tape, mut unknown, mut unknown_at) = (Tape::new(pinout.data.len()), false, None);
    let pass = timebase.stream(recording, levels, |now, levels| {
        let was_unknown = std::mem::replace(&mut unknown, levels.any_unknown(pinout));
        if tape.push(levels.sample(now, pinout)) && was_unknown {
            unknown_at.get_or_insert(now);
        }
    })?;
    tape.end = pass.end;
    let buses = miswiring::buses(&tape, options.bus);
    let ascending = pinout.chosen.iter().any(|(role, wire)| *role == Role::Data(Side::Pins, None) && wire.ascends());
    let miswiring = miswiring::find(&tape, &buses, ascending).filter(|_| !options.initialised);
    Ok(Parallel { tape, pass, bus: buses[0], miswiring, unknown_at })
}

pub fn find(recording: &Recording, timebase: Timebase, options: &ReplayOptions) -> Result<Attachment> {
    let (wires, config) = (&recording.header.wires, &options.config);
    ensure!(!wires.is_empty(), "it has no digital signals; dump the LCD's pins");
    let one_net = |wires: &[&Wire]| are_one_net(recording, wires);
    let mapped = options
        .mappings
        .iter()
        .map(|mapping| Ok((mapping.role, mapping.resolve(wires, &one_net)?)))
        .collect::<Result<Mapped>>()?;
    let is_i2c =
        config.backpack.is_some() || config.i2c_address.is_some() || mapped.keys().any(|&role| role >= Role::Scl);
    let may_be_i2c = is_i2c || mapped.is_empty();
    let parallel = |pinout: Pinout, by_behaviour: bool| -> Result<Attachment> {
        let link = Link::Parallel(record(recording, timebase, &pinout, options)?.into());
        Ok(Attachment { link, signals: pinout.chosen, by_behaviour })
    };
    let i2c = |signals: Vec<(Role, Wire)>, by_behaviour: bool| -> Result<Option<Attachment>> {
        let found = backpack::read(recording, timebase, &signals, config)?;
        Ok(found.map(|found| Attachment { link: Link::Backpack(found.into()), signals, by_behaviour }))
    };

    let pinout = if is_i2c { Err(anyhow!("")) } else { Pinout::by_name(wires, &mapped, &one_net) };
    let named_taps: HashSet<Tap> = pinout.iter().flat_map(taps).collect();
    let named = match pinout {
        Ok(pinout) => Ok(parallel(pinout, false)?),
        Err(error) => Err(error),
    };
    if let Ok(Attachment { link: Link::Parallel(found), signals, .. }) = &named {
        // Pins that say that they are the LCD's are believed, even when they are wrong.
        let well_named =
            signals.iter().all(|(role, wire)| mapped.contains_key(role) || wire.guess().is_some_and(|guess| guess.1));
        let starts = Reading::plain(found.bus).sense(&found.tape).starts;
        if starts || options.initialised || well_named && found.miswiring.is_some() {
            return named;
        }
    }
    let lines = if may_be_i2c { i2c_by_name(wires, &mapped, &one_net) } else { Err(anyhow!("")) };
    let mut by_name = lines.as_ref().ok().map(|lines| i2c(lines.clone(), false)).transpose()?.flatten();
    let is_backpack = |found: &Attachment| matches!(&found.link, Link::Backpack(found) if crate::device::is_expander_address(found.address) || found.sent.pulses > 1);
    if let Some(found) = by_name.take_if(|found| is_backpack(found)) {
        return Ok(found);
    }

    let nets = survey(recording, &wires.iter().collect::<Vec<_>>());
    if !is_i2c && let Some(pinout) = by_behaviour(&nets, &mapped, options.bus, config.geometry.chips())? {
        // The same wires in another order are a fault in the design, not in their names.
        let is_dead_end = |found: &Attachment| matches!(&found.link, Link::Parallel(parallel) if parallel.tape.pulses == 0 && found.signals[0].1.guess().is_some_and(|guess| guess.1) && found.signals[0].1.depth() < pinout.chosen[0].1.depth());
        let explained =
            matches!(&named, Ok(Attachment { link: Link::Parallel(found), .. }) if found.miswiring.is_some());
        let same = taps(&pinout).collect::<HashSet<_>>() == named_taps;
        return if same && explained || named.as_ref().is_ok_and(is_dead_end) { named } else { parallel(pinout, true) };
    }
    if may_be_i2c
        && let Some(lines) = backpack::by_behaviour(&nets)
        && let Some(found) = i2c(lines, true)?
    {
        return Ok(found);
    }
    match (named, by_name, lines) {
        (Ok(named), ..) => Ok(named),
        (_, Some(found), _) => Ok(found),
        (.., Ok(_)) => Err(anyhow!(
            "no byte is sent on SCL and SDA; check that the design leaves reset and that both lines are pulled up"
        )),
        (.., Err(error)) if is_i2c => Err(error),
        (Err(error), ..) => Err(anyhow!("no choice of signals shows an LCD being initialised, and {error}")),
    }
}
