//! Colours, pens and markers. The colours are Okabe and Ito's, which colour-blind readers can tell
//! apart; every difference of meaning is also one of dash, width or shape.

use bifurca_analysis::result::{BifurcationKind, End};
use bifurca_plot::{Colour, Dash, Pen, Shape};

use crate::context::Context;

pub(super) const BLUE: Colour = Colour(0, 114, 178);
pub(super) const VERMILION: Colour = Colour(213, 94, 0);
pub(super) const GREEN: Colour = Colour(0, 158, 115);
pub(super) const PURPLE: Colour = Colour(204, 121, 167);
pub(super) const ORANGE: Colour = Colour(230, 159, 0);
pub(super) const SKY: Colour = Colour(86, 180, 233);

const SERIES: [Colour; 7] = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, Colour::BLACK];
const GREYS: [Colour; 3] = [Colour::BLACK, Colour::grey(140), Colour::grey(80)];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stability {
    Stable,
    Neutral,
    Unstable,
}

impl Context<'_> {
    /// The colour, or the stand-in for it in black and white.
    pub(super) fn ink(&self, colour: Colour, mono: Colour) -> Colour {
        if self.is_mono() { mono } else { colour }
    }

    /// The colour of the kth of several like things.
    pub(super) fn series_colour(&self, k: usize) -> Colour {
        self.ink(SERIES[k % SERIES.len()], GREYS[k % GREYS.len()])
    }

    pub(super) fn cycle_pen(&self, stability: Stability) -> Pen {
        match stability {
            Stability::Stable => Pen::solid(self.ink(GREEN, Colour::grey(130)), 1.1),
            Stability::Neutral => Pen::solid(Colour::grey(130), 0.8).with(Dash::DashDot),
            Stability::Unstable => {
                Pen::solid(self.ink(PURPLE, Colour::BLACK), 1.35).with(Dash::Dotted)
            }
        }
    }

    pub(super) fn equilibrium_pen(&self, stability: Stability) -> Pen {
        match stability {
            Stability::Stable => Pen::solid(self.ink(BLUE, Colour::BLACK), 1.3),
            Stability::Neutral => Pen::solid(Colour::BLACK, 1.0).with(Dash::DashDot),
            Stability::Unstable => {
                Pen::solid(self.ink(VERMILION, Colour::BLACK), 1.0).with(Dash::Dashed)
            }
        }
    }
}

/// `end` tells the kinds of loop apart.
pub(super) fn shape(kind: BifurcationKind, end: Option<&End>) -> Shape {
    match kind {
        _ if end == Some(&End::Heteroclinic) => Shape::Hexagram,
        _ if end == Some(&End::SaddleNodeOnCycle) => Shape::Plus,
        BifurcationKind::Fold => Shape::Circle,
        BifurcationKind::Transcritical => Shape::Square,
        BifurcationKind::Pitchfork => Shape::Triangle,
        BifurcationKind::Hopf => Shape::Diamond,
        BifurcationKind::PeriodDoubling => Shape::InvertedTriangle,
        BifurcationKind::NeimarkSacker => Shape::Pentagon,
        BifurcationKind::Homoclinic => Shape::Star,
        BifurcationKind::Heteroclinic => Shape::Hexagram,
        _ => Shape::Cross,
    }
}
