//! Turns a template that has been laid out into the panel's program.
//!
//! The program has no jumps. It goes through every branch on every pass, and mutes those that do
//! not hold; so a choice needs no hardware of its own, and each cell is written just once a pass.

use super::coder::{Coder, TAKE};
use super::draw::Placed;
use super::inputs::Input;
use super::layout::{Branch, Layout, Run};
use crate::content::writer::Writer;
use crate::device::{Config, Instruction};
use crate::hdl::Word;
use crate::hdl::panel::{InputWord, MOST_STEPS, Microcode, Op, Payload, Source};
use anyhow::{Result, ensure};

/// `writer` has the glyphs, and `block` is the code of a full cell.
pub fn compile(layout: &Layout, inputs: &[Input], config: &Config, writer: Writer, block: u8) -> Result<Microcode> {
    let (geometry, branches) = (config.layout(), &layout.branches);
    let fields: Vec<&Placed> = layout.fields.iter().filter(|field| branches[field.branch].guard.can_hold()).collect();
    let digits = fields.iter().map(|field| field.look.digits()).max().unwrap_or(0);
    let mut coder = Coder::new(geometry, digits, words(layout, &fields, inputs));
    first_pass(&mut coder, writer, branches[0].runs(geometry), !inputs.is_empty());

    // The commands that each branch sends by itself.
    let mut commands = vec![0; branches.len()];
    // From the template's end to its start, which is the order in which the queue gives the fields. A branch's text
    // follows its fields at once, so that no muted page comes between them and leaves the glass half painted meanwhile.
    let mut texts = branches.iter().enumerate().skip(1).filter(|(_, branch)| branch.guard.can_hold()).rev().peekable();
    for place in (0..=layout.fields.len()).rev() {
        if let Some(field) = layout.fields.get(place).filter(|field| branches[field.branch].guard.can_hold()) {
            let input = &inputs[field.input];
            coder.caption(format!("{}, at row {} column {}", input.name, field.row + 1, field.col + 1));
            coder.begin(&branches[field.branch].guard, inputs, Some(input.word));
            field.draw(&mut coder, block);
            commands[field.branch] += coder.commands_for(field.row, field.col, field.width);
        }
        while let Some((index, branch)) = texts.next_if(|(_, branch)| branch.fields_before == place) {
            commands[index] += branch_text(&mut coder, branch, branch.runs(geometry), inputs);
        }
    }
    ensure!(
        !coder.is_over(),
        "the template takes over {MOST_STEPS} steps, which is the limit; use fewer or narrower fields, labels or branches"
    );
    Ok(Microcode { commands: longest_pass(branches, commands), ..coder.code })
}

/// What never changes. Blank cells too, since a repair must put right whatever has landed there.
fn first_pass(coder: &mut Coder, mut writer: Writer, runs: Vec<Run>, has_fields: bool) {
    for Run { row, col, cells } in runs {
        writer.at(row, col);
        writer.text(&cells);
    }
    // Keep these two instructions, in this order and after the fixed text. By them the testbench models in `rtl/` recognise
    // a panel, and wait for its fields before they print the screen.
    writer.command(Instruction::DisplayControl { display: true, cursor: false, blink: false }.byte());
    if has_fields {
        writer.command(Instruction::EntryMode { increment: false, shift: false }.byte());
    }
    coder.caption("the glyphs and the fixed text, on the first pass alone".to_owned());
    coder.test(Source::Unpainted, TAKE);
    for word in writer.words {
        if let Word::Send { rs, lower, byte, .. } = word {
            coder.push(Op::Send { payload: if rs { Payload::Data(byte) } else { Payload::Instruction(byte) }, lower });
        }
    }
}

/// Writes the cells that `branch` fills itself, and gives the commands that they take.
fn branch_text(coder: &mut Coder, branch: &Branch, runs: Vec<Run>, inputs: &[Input]) -> usize {
    if runs.is_empty() {
        return 0;
    }
    coder.caption(format!("the text for the tag at line {} character {}", branch.span.line + 1, branch.span.start + 1));
    coder.begin(&branch.guard, inputs, None);
    coder.set(true);
    let mut commands = 0;
    for Run { row, col, cells } in runs {
        coder.run(row, col, &Vec::from_iter(cells.iter().map(|cell| cell.code)));
        commands += coder.commands_for(row, col, cells.len());
    }
    commands
}

/// The most commands in a pass: those of each choice's dearest branch. A branch is listed before those within it.
fn longest_pass(branches: &[Branch], mut commands: Vec<usize>) -> usize {
    for (index, branch) in branches.iter().enumerate().rev() {
        let dearest = |choice: &Vec<usize>| choice.iter().map(|&branch| commands[branch]).max().unwrap_or(0);
        commands[index] += branch.choices.iter().map(dearest).sum::<usize>();
    }
    commands[0]
}

/// Each input's words. One goes in the queue if all that reads it is one conversion to decimal.
fn words(layout: &Layout, fields: &[&Placed], inputs: &[Input]) -> Vec<InputWord> {
    let (mut words, mut last_queued) = (Vec::new(), None);
    for (index, input) in inputs.iter().enumerate() {
        let readers: Vec<usize> = (0..fields.len()).filter(|&field| fields[field].input == index).collect();
        let chooses = layout.branches.iter().any(|branch| branch.guard.reads(index));
        // The queue gives its words in one order, which must be that of their fields.
        let queued = matches!(readers[..], [only] if fields[only].reads_once() && Some(only) > last_queued) && !chooses;
        if queued {
            last_queued = Some(readers[0]);
        }
        let bits = input.kind.bits();
        words.extend((0..bits).step_by(32).map(|low| InputWord { bits: (bits - low).min(32), number: 0, queued }));
    }
    // The whole queue is word 0.
    let first = usize::from(last_queued.is_some());
    words.iter_mut().filter(|word| !word.queued).zip(first..).for_each(|(word, number)| word.number = number);
    words
}
