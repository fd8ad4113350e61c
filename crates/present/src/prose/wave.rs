//! Travelling fronts in words.

use bifurca_analysis::result::{FrontKind, Wave};

use super::Author;
use crate::figure::{moving_frame, speed_symbol};
use crate::phrase::Phrase;

impl Author<'_> {
    pub(super) fn wave(&mut self, result: &Wave) {
        let (context, words) = (self.context, self.context.space_words());
        self.say(
            words.wave_intro,
            &[("coefficients", self.coefficients(&result.diffusion)), ("z", moving_frame(context))],
        );
        self.add(if result.fronts.is_empty() { words.no_front } else { "" }, &[]);
        let speed = |value: f64| speed_symbol(context).equals(Phrase::number(value, 7));
        for front in &result.fronts {
            let infected = &context.model.infected;
            let is_epidemic = !infected.is_empty()
                && front.speed > 0.0
                && infected.iter().all(|&i| front.ahead.get(i) == Some(&0.0));
            let is_infected =
                |state: &Vec<f64>| infected.iter().any(|&i| state.get(i) > Some(&0.0));
            let number = |value: Option<f64>| Phrase::number(value.unwrap_or(f64::NAN), 7);
            let arguments = [
                ("behind", context.state(front.behind.as_ref().unwrap_or(&front.ahead))),
                ("z", Phrase::number(front.z.first().copied().unwrap_or(f64::NAN), 3)),
                ("ahead", context.state(&front.ahead)),
                ("speed", speed(front.speed)),
                ("least", number(front.least_speed)),
                ("linear", number(front.linear_speed)),
            ];
            let spreads = is_epidemic && front.states.iter().any(is_infected);
            let sentence = match (front.leading_part, spreads) {
                (false, true) => words.epidemic_spreads,
                (false, false) => words.front_joins,
                (true, true) => words.epidemic_advances,
                (true, false) => words.front_advances,
            };
            self.say(sentence, &arguments);
            self.add(if front.speed < 0.0 { words.retreats } else { "" }, &[]);
            self.add(if front.speed == 0.0 { words.stands } else { "" }, &[]);
            let kind = match front.kind {
                FrontKind::Pulled => words.is_pulled,
                FrontKind::Pushed if front.linear_speed == Some(0.0) => {
                    words.is_pushed_from_neutral
                }
                FrontKind::Pushed => words.is_pushed,
                FrontKind::Bistable => words.is_bistable,
                _ => "",
            };
            self.add(kind, &arguments);
            if front.leading_part {
                self.add(words.leading_part, &arguments);
                self.add(
                    if front.behind.is_some() { words.wake_settles } else { words.wake_goes_on },
                    &arguments,
                );
            }
        }
        if let Some(first) = result.fronts.first() {
            self.figure(
                "wave",
                words.front_pointer,
                Phrase::fill(words.front_caption, &[("speed", speed(first.speed))]),
            );
        }
    }
}
