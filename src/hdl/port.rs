//! The LCD's pins as one field of a user's top level. They hold no logic.

use rust_hdl::prelude::*;

/// The pins of an LCD on `W` data lines, for the top level of a design.
///
/// [`AlchitryCu::lcd`](crate::AlchitryCu::lcd) gives one that is located on that board, and `default()` one that is not
/// located. With [`Config::busy_flag`](crate::Config::busy_flag), `D` is `InOut`: link `db` to a `TristateBuffer`.
#[non_exhaustive]
pub struct LcdPort<const W: usize, D: Direction = Out> {
    /// E.
    pub e: Signal<Out, Bit>,
    /// On a 40x4, `e2[0]` is E of the lower half. On other modules this is empty.
    pub e2: Vec<Signal<Out, Bit>>,
    /// RS.
    pub rs: Signal<Out, Bit>,
    /// R/W.
    pub rw: Signal<Out, Bit>,
    /// The data lines. With four, bit 0 is DB4.
    pub db: Signal<D, Bits<W>>,
}

impl<const W: usize, D: Direction> Default for LcdPort<W, D> {
    fn default() -> Self {
        let (e, rs, rw, db) = Default::default();
        Self { e, e2: Vec::new(), rs, rw, db }
    }
}

impl<const W: usize, D: Direction> Logic for LcdPort<W, D> {
    fn update(&mut self) {}
}

// `derive(LogicInterface)` takes neither a `Vec` nor a direction that is a parameter.
impl<const W: usize, D: Direction> Block for LcdPort<W, D> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.e.update_all();
        self.e2.update_all();
        self.rs.update_all();
        self.rw.update_all();
        self.db.update_all();
    }

    fn has_changed(&self) -> bool {
        self.e.changed || self.e2.has_changed() || self.rs.changed || self.rw.changed || self.db.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_namespace(name, self);
        self.e.accept("e", probe);
        self.e2.accept("e2", probe);
        self.rs.accept("rs", probe);
        self.rw.accept("rw", probe);
        self.db.accept("db", probe);
        probe.visit_end_namespace(name, self);
    }
}

/// The two pins of an I2C backpack, for the top level of a design. Link each to a `TristateBuffer` that only pulls low.
///
/// [`AlchitryCu::backpack`](crate::AlchitryCu::backpack) gives one that is located on that board.
#[derive(LogicInterface, Default)]
#[non_exhaustive]
pub struct I2cPort {
    /// SCL.
    pub scl: Signal<InOut, Bit>,
    /// SDA.
    pub sda: Signal<InOut, Bit>,
}
