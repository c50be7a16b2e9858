//! A user's own design on the Alchitry Cu, in two calls.

use crate::bench::{Counter, quick};
use crate::common::{Folder, project};
use hd44780_hdl::{AlchitryCu, Backpack, BackpackPins, Bench, Bus, Config, I2cPort, LcdPort, Panel, Template, Time};
use rust_hdl::fpga::lattice::ice40::ice_pll::ICE40PLLBlock;
use rust_hdl::fpga::toolchains::icestorm::generate_pcf;
use rust_hdl::prelude::*;
use rust_hdl_bsp_alchitry_cu::pins;

fn counter(board: AlchitryCu, config: &Config) -> Counter {
    Counter::new(config, pins::clock(), board.lcd(config).unwrap())
}

fn greeting<const W: usize>(config: &Config) -> Panel<W> {
    Template::new("Hi", config).unwrap().panel().unwrap()
}

/// The lines of a constraints file that place the LCD, with the names as the command has them.
fn lcd_lines(pcf: &str) -> Vec<String> {
    let lines = pcf.lines().filter(|line| line.starts_with("set_io lcd")).map(|line| line.replace('$', "_"));
    let mut lines: Vec<String> = lines.collect();
    lines.sort();
    lines
}

#[test]
fn either_version_builds_on_the_commands_pins_and_other_files_are_kept() {
    for (board, name) in [(AlchitryCu::V1, "alchitry-cu"), (AlchitryCu::V2, "alchitry-cu-v2")] {
        let folder = Folder::new();
        folder.write("notes.txt", "mine");
        let report = board.build(counter(board, &Config::default()), folder.path("")).unwrap();
        assert!(report.contains("1 of 32 block RAMs") && report.contains("iceprog top.bin"), "{report}");
        assert_eq!(report.contains("needs AlchitryCu::V2"), board == AlchitryCu::V1);
        let documented = folder.read(&project(&format!("constraints/{name}.pcf")));
        assert_eq!(lcd_lines(&folder.read("top.pcf")), lcd_lines(&documented));
        assert!(std::fs::metadata(folder.path("top.bin")).unwrap().len() > 100_000);
        assert_eq!(folder.read("notes.txt"), "mine");
    }
}

/// A multiplier that is too long for one clock.
#[derive(LogicBlock, Default)]
struct Slow {
    clk: Signal<In, Clock>,
    led: Signal<Out, Bit>,
    value: DFF<Bits<16>>,
    square: Signal<Local, Bits<32>>,
    fourth: Signal<Local, Bits<32>>,
}

impl Logic for Slow {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, value);
        self.square.next = self.value.q.val() * self.value.q.val();
        self.fourth.next = self.square.val().get_bits::<16>(0) * self.value.q.val();
        self.value.d.next = self.fourth.val().get_bits::<16>(2) + 77;
        self.led.next = self.value.q.val().get_bit(15);
    }
}

#[test]
fn a_build_that_would_not_work_is_an_error_that_names_the_cause() {
    let folder = Folder::new();
    folder.write("top.bin", "old");
    let refusal = |result: anyhow::Result<String>| format!("{:#}", result.unwrap_err());
    let (board, out) = (AlchitryCu::V1, folder.path(""));
    let slow = |led| Slow { clk: pins::clock(), led, ..Slow::default() };
    let mut led = Signal::default();
    led.add_location(0, "J11");
    for (error, reason) in [
        (refusal(board.build(counter(board, &quick()), &out)), "made for a clock of 1 MHz"),
        (refusal(board.build(counter(AlchitryCu::V2, &Config::default()), &out)), "those of AlchitryCu::V2"),
        (refusal(board.build(crate::bench::Unfinished::default(), &out)), "nothing drives lcd.rs"),
        (refusal(board.build(slow(led), &out)), "FAIL at 100"),
        (refusal(board.build(slow(Signal::default()), &out)), "'led' is unconstrained"),
        (refusal(board.build(slow(Signal::pin_signal("J11", SignalType::LowVoltageCMOS_3v3)), &out)), "add_location"),
    ] {
        assert!(error.contains(reason), "{error}");
    }
    assert_eq!((folder.read("top.bin"), std::fs::read_dir(&out).unwrap().count()), ("old".to_owned(), 1));
}

#[derive(LogicBlock)]
struct BehindPll {
    clk: Signal<In, Clock>,
    lcd: LcdPort<4>,
    pll: ICE40PLLBlock<100_000_000, 25_000_000>,
    panel: Panel<4>,
}

impl Logic for BehindPll {
    #[hdl_gen]
    fn update(&mut self) {
        self.pll.clock_in.next = self.clk.val();
        self.panel.clk.next = self.pll.clock_out.val();
        self.panel.rst.next = false;
        self.panel.lcd_db_i.next = 0.into();
        self.lcd.e.next = self.panel.lcd_e.val();
        self.lcd.rs.next = self.panel.lcd_rs.val();
        self.lcd.rw.next = self.panel.lcd_rw.val();
        self.lcd.db.next = self.panel.lcd_db_o.val();
    }
}

#[test]
fn another_clock_is_lawful_behind_a_pll() {
    let (folder, mut config) = (Folder::new(), Config::default());
    config.clock = hd44780_hdl::Frequency::mhz(25);
    let (lcd, panel) = (AlchitryCu::V1.lcd(&config).unwrap(), greeting(&config));
    let design = BehindPll { clk: pins::clock(), lcd, pll: ICE40PLLBlock::default(), panel };
    assert!(AlchitryCu::V1.build(design, folder.path("")).unwrap().contains("Built"));
}

#[derive(LogicBlock)]
struct Polled {
    clk: Signal<In, Clock>,
    lcd: LcdPort<8, InOut>,
    pads: TristateBuffer<Bits<8>>,
    panel: Panel<8>,
}

impl Logic for Polled {
    #[hdl_gen]
    fn update(&mut self) {
        self.panel.clk.next = self.clk.val();
        self.panel.rst.next = false;
        self.lcd.e.next = self.panel.lcd_e.val();
        self.lcd.e2[0].next = self.panel.lcd_e2.val();
        self.lcd.rs.next = self.panel.lcd_rs.val();
        self.lcd.rw.next = self.panel.lcd_rw.val();
        Signal::<InOut, Bits<8>>::link(&mut self.lcd.db, &mut self.pads.bus);
        self.pads.write_data.next = self.panel.lcd_db_o.val();
        self.pads.write_enable.next = self.panel.lcd_db_oe.val();
        self.panel.lcd_db_i.next = self.pads.read_data.val();
    }
}

#[test]
fn a_polled_40x4_is_simulated_through_its_pads_and_built() {
    let design = |mut config: Config| {
        (config.busy_flag, config.bus, config.geometry) = (true, Bus::Eight, "40x4".parse().unwrap());
        let (lcd, panel) = (AlchitryCu::V2.lcd(&config).unwrap(), Template::new("\n\n\nHi", &config).unwrap());
        (Polled { clk: pins::clock(), lcd, pads: TristateBuffer::default(), panel: panel.panel().unwrap() }, config)
    };
    let (top, config) = design(quick());
    assert_eq!(lcd_lines(&generate_pcf(&top)).len(), 12);
    let mut bench = Bench::new(top, &config, |top| &mut top.clk, |top| &mut top.lcd).unwrap();
    assert_eq!(bench.run(Time::ms(70)).unwrap().glass().rows[3].trim_end(), "Hi");
    assert_eq!((bench.design.panel.fault.val(), bench.lcd.violations()), (false, &[][..]));
    assert!(AlchitryCu::V2.build(design(Config::default()).0, Folder::new().path("")).unwrap().contains("Built"));
}

#[derive(LogicBlock)]
struct TwoWires {
    clk: Signal<In, Clock>,
    i2c: I2cPort,
    scl: TristateBuffer<Bit>,
    sda: TristateBuffer<Bit>,
    pins: BackpackPins,
    panel: Panel<4>,
}

impl Logic for TwoWires {
    #[hdl_gen]
    fn update(&mut self) {
        self.panel.clk.next = self.clk.val();
        self.panel.rst.next = false;
        self.pins.lcd_db_o.next = self.panel.lcd_db_o.val();
        self.panel.lcd_db_i.next = self.pins.lcd_db_i.val();
        self.pins.backlight_off.next = false;
        Signal::<InOut, Bit>::link(&mut self.i2c.scl, &mut self.scl.bus);
        Signal::<InOut, Bit>::link(&mut self.i2c.sda, &mut self.sda.bus);
        self.scl.write_data.next = false;
        self.scl.write_enable.next = self.pins.i2c_scl_oe.val();
        self.sda.write_data.next = false;
        self.sda.write_enable.next = self.pins.i2c_sda_oe.val();
        self.pins.i2c_sda_i.next = self.sda.read_data.val();
    }
}

#[test]
fn a_backpack_is_simulated_through_its_pads_and_built() {
    let design = |mut config: Config| {
        config.backpack = Some(Backpack::Pcf8574);
        let (i2c, (scl, sda, pins)) = (AlchitryCu::V1.backpack(&config).unwrap(), Default::default());
        (TwoWires { clk: pins::clock(), i2c, scl, sda, pins, panel: greeting(&config) }, config)
    };
    let (top, config) = design(quick());
    let mut bench = Bench::new(top, &config, |top| &mut top.clk, |top| &mut top.i2c).unwrap();
    assert_eq!(bench.run(Time::ms(70)).unwrap().glass().rows[0].trim_end(), "Hi");
    assert_eq!((bench.design.panel.fault.val(), bench.lcd.violations()), (false, &[][..]));
    bench.expander = None;
    bench.run(Time::ms(1100)).unwrap();
    assert!(bench.design.panel.fault.val());

    let folder = Folder::new();
    AlchitryCu::V1.build(design(Config::default()).0, folder.path("")).unwrap();
    assert!(folder.read("top.pcf").contains("set_io i2c$scl A4\n"));
}

#[test]
fn a_port_that_does_not_suit_the_configuration_is_refused() {
    let (board, mut polled, mut backpack) = (AlchitryCu::V1, Config::default(), Config::default());
    (polled.busy_flag, backpack.backpack) = (true, Some(Backpack::Pcf8574));
    for (error, reason) in [
        (board.lcd::<8, Out>(&Config::default()).err(), "8 data lines"),
        (board.lcd::<4, Out>(&polled).err(), "LcdPort<4, InOut>"),
        (board.lcd::<4, Out>(&backpack).err(), "call `backpack`"),
        (board.backpack(&polled).err(), "call `lcd`"),
    ] {
        assert!(error.unwrap().to_string().contains(reason), "{reason}");
    }
}

#[test]
fn the_manual_s_table_has_the_pins_that_the_command_prints() {
    let manual = std::fs::read_to_string(project("docs/rust.md")).unwrap();
    for (title, board) in [("First Cu", "alchitry-cu"), ("Cu V2", "alchitry-cu-v2")] {
        let wiring = |options: &str| Folder::new().run(&format!("new . --board {board} {options}")).ok().stdout;
        let tables = wiring("--bus 8 --geometry 40x4") + &wiring("--backpack pcf8574");
        let pins = "rs rw e db4 db5 db6 db7 db0 db1 db2 db3 e2 scl sda".split(' ').map(|signal| {
            tables.lines().find_map(|line| line.strip_prefix(&format!("{signal} "))?.split_whitespace().next()).unwrap()
        });
        let row = format!("| {title} | {} |", Vec::from_iter(pins).join(" | "));
        assert!(manual.contains(&row), "{row}");
    }
}
