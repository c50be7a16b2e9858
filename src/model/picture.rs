//! Draws the glass dot for dot: as text for a terminal, and as a PNG of the whole module.

use super::glass::Glass;
use anyhow::Result;

type Colour = [u8; 3];

const BOARD: Colour = [0x14, 0x6B, 0x3C];
const GOLD: Colour = [0xD9, 0xB3, 0x4C];
const HOLE: Colour = [0xF4, 0xF4, 0xF0];
const BEZEL: Colour = [0x1B, 0x1D, 0x1F];
const BACKLIGHT: Colour = [0xA6, 0xCE, 0x39];
const DOT_OFF: Colour = [0x9A, 0xC1, 0x33];
const DOT_ON: Colour = [0x1C, 0x2B, 0x14];

/// Pixels from one dot to the next, of which the last is the gap.
const PITCH: usize = 7;
const GLASS_MARGIN: usize = 22;
const BEZEL_WIDTH: usize = 24;
const BOARD_MARGIN: usize = 48;

impl Glass {
    /// The width and height in dots, with a gap of one between cells.
    fn size(&self) -> (usize, usize) {
        let (rows, cols) = (self.dots.len(), self.dots[0].len());
        (cols * 6 - 1, rows * (self.dots[0][0].len() + 1) - 1)
    }

    /// Whether the dot at `x`, `y` is lit; `None` between the cells and outside them.
    fn dot(&self, x: usize, y: usize) -> Option<bool> {
        let pitch = self.dots[0][0].len() + 1;
        let row = self.dots.get(y / pitch)?.get(x / 6)?.get(y % pitch)?;
        (x % 6 < 5).then(|| row >> (4 - x % 6) & 1 == 1)
    }

    /// The dots in a frame: as half blocks if that fits in `columns`, else as Braille.
    pub(crate) fn draw(&self, columns: usize) -> String {
        let (width, height) = self.size();
        let lit = |x: usize, y: usize| u32::from(self.dot(x, y) == Some(true));
        let blocks = |x: usize, y: usize| [' ', '▀', '▄', '█'][(lit(x, y) + 2 * lit(x, y + 1)) as usize];
        let braille = |x: usize, y: usize| {
            let order = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
            let bits: u32 = order.iter().zip(0..).map(|((dx, dy), bit)| lit(x + dx, y + dy) << bit).sum();
            char::from_u32(0x2800 + bits).unwrap_or(' ')
        };
        let (across, down, shape): (usize, usize, &dyn Fn(usize, usize) -> char) =
            if width + 4 <= columns { (1, 2, &blocks) } else { (2, 4, &braille) };
        let line = |y: usize| format!("│ {} │\n", (0..width).step_by(across).map(|x| shape(x, y)).collect::<String>());
        let edge = "─".repeat(width.div_ceil(across) + 2);
        format!("┌{edge}┐\n{}└{edge}┘\n", (0..height).step_by(down).map(line).collect::<String>())
    }

    /// A picture of the module, as the bytes of a PNG file.
    pub fn png(&self) -> Result<Vec<u8>> {
        let (dots_across, dots_down) = self.size();
        let inset = BOARD_MARGIN + BEZEL_WIDTH + GLASS_MARGIN;
        let mut canvas = Canvas::new(dots_across * PITCH - 1 + 2 * inset, dots_down * PITCH - 1 + 2 * inset);
        let (width, height) = (canvas.width, canvas.height);
        for (margin, radius, colour) in [(0, 0, BOARD), (BOARD_MARGIN, 6, BEZEL), (inset - GLASS_MARGIN, 8, BACKLIGHT)]
        {
            canvas.fill((margin, margin), (width - 2 * margin, height - 2 * margin), radius, colour);
        }
        let corners = [(24, 24), (width - 24, 24), (24, height - 24), (width - 24, height - 24)];
        let header = (0..16).map(|pin| ((76 + pin * 24, 20), 9, 4));
        for ((x, y), pad, hole) in corners.into_iter().map(|at| (at, 17, 11)).chain(header) {
            for (radius, colour) in [(pad, GOLD), (hole, HOLE)] {
                canvas.fill((x - radius, y - radius), (2 * radius, 2 * radius), radius, colour);
            }
        }
        for (x, y) in (0..dots_down).flat_map(|y| (0..dots_across).map(move |x| (x, y))) {
            if let Some(lit) = self.dot(x, y) {
                let colour = if lit { DOT_ON } else { DOT_OFF };
                canvas.fill((inset + x * PITCH, inset + y * PITCH), (PITCH - 1, PITCH - 1), 0, colour);
            }
        }

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(canvas.pixels.as_flattened())?;
        writer.finish()?;
        Ok(file)
    }
}

struct Canvas {
    width: usize,
    height: usize,
    pixels: Vec<Colour>,
}

impl Canvas {
    fn new(width: usize, height: usize) -> Canvas {
        Canvas { width, height, pixels: vec![BOARD; width * height] }
    }

    /// Fills a rectangle whose corners are rounded to `radius`.
    fn fill(&mut self, (left, top): (usize, usize), (width, height): (usize, usize), radius: usize, colour: Colour) {
        // In half pixels: how far a pixel's centre is outside the rectangle shrunk by the radius.
        let beyond = |at: usize, size: usize| (2 * radius).saturating_sub(2 * at.min(size - 1 - at) + 1);
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            if beyond(x, width).pow(2) + beyond(y, height).pow(2) <= (2 * radius).pow(2) {
                self.pixels[(top + y) * self.width + left + x] = colour;
            }
        }
    }
}
