//! A page as the bytes of a file. The same page always gives the same bytes.

mod backend;
mod pdf;
mod pgfplots;
mod raster;
mod svg;

use crate::{Error, Page};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Pdf,
    Svg,
    Png {
        dpi: f64,
    },
    /// A TikZ picture with pgfplots axes, to `\input`.
    Tex,
}

impl Page {
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Error> {
        match format {
            Format::Pdf => backend::paint(self, pdf::Pdf::default())?.finish(self),
            Format::Svg => Ok(backend::paint(self, svg::Svg::new(self.size))?.finish(self)),
            Format::Png { dpi } => {
                backend::paint(self, raster::Raster::new(self.size, dpi)?)?.finish()
            }
            Format::Tex => Ok(pgfplots::write(self).into_bytes()),
        }
    }
}

/// A number with at most this many decimals and no trailing zeros.
fn decimal(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "" | "-" | "-0" => "0".to_owned(),
        short if decimals > 0 => short.to_owned(),
        _ => text,
    }
}

/// Rows of RGB pixels as a PNG file.
fn png(rgb: &[u8], [width, height]: [u32; 2], dpi: f64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    let per_metre = (dpi / 0.0254).round() as u32;
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(rgb))
        .map_err(|error| Error::Output(error.to_string()))?;
    Ok(bytes)
}
