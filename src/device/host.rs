//! The buses that a core can sit on.

use anyhow::{Context, Error, Result};
use std::fmt;
use std::str::FromStr;

/// A CPU's bus, with 32 data bits and byte enables, or a stream of bytes. docs/hosts.md has the ports and the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusHost {
    /// Wishbone, with classic cycles.
    Wishbone,
    /// AXI4-Lite.
    AxiLite,
    /// APB4.
    Apb,
    /// Avalon-MM, with `waitrequest`.
    Avalon,
    /// For the terminal: a byte and a handshake, in place of the serial line.
    Stream,
}

const HOSTS: [(BusHost, &str); 5] = [
    (BusHost::Wishbone, "wishbone"),
    (BusHost::AxiLite, "axi-lite"),
    (BusHost::Apb, "apb"),
    (BusHost::Avalon, "avalon"),
    (BusHost::Stream, "stream"),
];

impl fmt::Display for BusHost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(HOSTS[*self as usize].1)
    }
}

impl FromStr for BusHost {
    type Err = Error;
    fn from_str(text: &str) -> Result<BusHost> {
        let bare = |name: &str| name.trim().to_lowercase().replace(['-', '_', '4'], "");
        let found = HOSTS.iter().find(|host| bare(host.1) == bare(text)).map(|host| host.0);
        found.with_context(|| format!("no bus is called {text:?}; choose from {}", HOSTS.map(|host| host.1).join(", ")))
    }
}
