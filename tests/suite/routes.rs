//! A rust-hdl design that holds one of our blocks is written out by rust-hdl, and not by us. It must be as good.

use crate::common::{Folder, Run, side_by_side};
use hd44780_hdl::{Backpack, BackpackPins, Config, Controller, Core, Design, Display, Template, Terminal, Text};
use rust_hdl::prelude::{Block, generate_verilog};

/// The share of logic cells that rust-hdl's text may take beyond ours.
const MOST_EXTRA_PERCENT: u32 = 15;

fn by_rust_hdl(block: anyhow::Result<impl Block>) -> String {
    let mut block = block.unwrap();
    block.connect_all();
    generate_verilog(&block)
}

/// Logic cells and block RAMs on the Cu's FPGA.
fn size(verilog: &str) -> (u32, u32) {
    let folder = Folder::new();
    folder.write("top.v", verilog);
    folder.tool("yosys", "-q top.v -p", &["synth_ice40 -top top -json top.json"]);
    let pack = "--hx8k --package cb132 --pack-only --json top.json";
    let log = Run::of(&mut folder.command("nextpnr-ice40", pack, &[])).ok().stderr;
    let used = |kind: &str| log.split_once(kind).unwrap().1.split('/').next().unwrap().trim().parse().unwrap();
    (used("ICESTORM_LC:"), used("ICESTORM_RAM:"))
}

#[test]
fn each_block_takes_the_same_block_rams_and_about_the_same_cells_by_either_route() {
    let config = Config::default();
    let mut utf8 = config;
    utf8.utf8 = true;
    let mut pairs = vec![
        (by_rust_hdl(Controller::<4>::new(&config)), Design::new(Core::Controller, &config)),
        (by_rust_hdl(Display::<4>::new(&config)), Design::new(Core::Display, &config)),
        (by_rust_hdl(Terminal::<4>::new(&config)), Design::new(Core::Terminal, &config)),
        (by_rust_hdl(Terminal::<4>::new(&utf8)), Design::new(Core::Terminal, &utf8)),
        (by_rust_hdl(Text::<4>::new(&config)), Design::new(Core::Text, &config)),
    ];
    for text in [
        "Hi",
        "{run:u1:STOP|RUN}",
        "A={a:u8} B={b:u8}",
        "Temp {t:i12/16:.1}°C\n{adc:u12*3.3/4095:.2} V  {run:u1:STOP|RUN}",
        "{a:u32}\n{b:u32}",
    ] {
        let template = Template::new(text, &config).unwrap();
        pairs.push((by_rust_hdl(template.panel::<4>()), Design::panel(&template)));
    }
    side_by_side(pairs.into_iter().enumerate(), |(number, (theirs, design))| {
        let ((cells, rams), (our_cells, our_rams)) = (size(&theirs), size(&design.verilog("top").unwrap()));
        let figures = format!("design {number}: {cells} cells and {rams} RAMs, against {our_cells} and {our_rams}");
        println!("{figures}");
        assert!(rams == our_rams && cells * 100 <= our_cells * (100 + MOST_EXTRA_PERCENT), "{figures}");
    });
}

#[test]
fn rust_hdl_itself_can_write_every_block() {
    fn accepted(block: anyhow::Result<impl Block>) {
        let folder = Folder::new();
        folder.write("top.v", by_rust_hdl(block));
        folder.tool("yosys", "-q top.v -p", &["hierarchy -check -top top; proc; check -assert"]);
    }
    let mut config = Config::default();
    for backpack in [None, Some(Backpack::Pcf8574)] {
        (config.backpack, config.utf8) = (backpack, backpack.is_some());
        accepted(Controller::<4>::new(&config));
        accepted(Display::<4>::new(&config));
        accepted(Terminal::<4>::new(&config));
        accepted(Text::<4>::new(&config));
        accepted(Template::new("{n:i8/3:.1}", &config).unwrap().panel::<4>());
    }
    accepted(Ok(BackpackPins::default()));
}
