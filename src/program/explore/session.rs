//! The one call of the page: a question as text, and its answer.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::result::Outcome;
use crate::{Error, FigureOptions, Model, Saved, Work};
use serde_json::{Value, json};

use super::question::{Question, Want};
use super::{archive, view};
use crate::program::job::Job;
use crate::program::{Failure, gallery, no_figure};

/// So many results are kept, so that a zoom or a download computes nothing again.
const KEPT: usize = 6;
/// A page has a few lanes, and those of pages long closed are forgotten.
const LANES: usize = 64;

pub enum Answer {
    Json(Value),
    /// The ending of its name, and its contents.
    File(String, Vec<u8>),
}

struct Lane {
    name: String,
    turn: u64,
    work: Work,
}

#[derive(Default)]
pub struct Session {
    lanes: Mutex<VecDeque<Lane>>,
    /// Each with the text and the words that made it.
    results: Mutex<VecDeque<(Vec<String>, Arc<Outcome>)>>,
}

fn locked<T>(own: &Mutex<T>) -> MutexGuard<'_, T> {
    own.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    /// A failure is `{"error": …, "place": [line, column]}`, and stale work `{"cancelled": true}`.
    pub fn answer(&self, question: &str) -> Answer {
        let question: Question = match serde_json::from_str(question) {
            Ok(own) => own,
            Err(error) => return Answer::Json(json!({ "error": error.to_string() })),
        };
        self.answered(&question).unwrap_or_else(|failure| {
            let error = failure.said_in(question.language());
            Answer::Json(match &failure {
                Failure::Analysis(Error::Cancelled) => json!({ "cancelled": true }),
                Failure::Analysis(Error::Input { place, .. }) => {
                    json!({ "error": error, "place": place })
                }
                _ => json!({ "error": error }),
            })
        })
    }

    /// The handle for a question, once the earlier work of its lane is cancelled.
    fn take_turn(&self, Question { lane, turn, .. }: &Question) -> Result<Work, Error> {
        let (mut lanes, work) = (locked(&self.lanes), Work::new());
        if let Some(at) = lanes.iter().position(|own| !lane.is_empty() && own.name == *lane) {
            if lanes[at].turn > *turn {
                return Err(Error::Cancelled);
            }
            lanes.remove(at).iter().for_each(|own| own.work.cancel());
        }
        lanes.push_front(Lane { name: lane.clone(), turn: *turn, work: work.clone() });
        lanes.truncate(LANES);
        Ok(work)
    }

    fn answered(&self, question: &Question) -> Result<Answer, Failure> {
        let work = self.take_turn(question)?;
        if question.want == Want::Gallery {
            let plain = |&(name, text): &(&str, &str)| {
                let about = text.lines().next().unwrap_or_default().trim_start_matches("// ");
                Model::parse(name, text)
                    .map(|own| json!({ "name": name, "about": about, "text": own.to_plain_text() }))
            };
            return Ok(Answer::Json(gallery::MODELS.iter().map(plain).collect::<Result<_, _>>()?));
        }
        let model = Model::parse(&question.file, &question.text)?;
        if question.want == Want::Model {
            return Ok(Answer::Json(view::of_model(&question.file, &question.text, &model)?));
        }
        let [deciding, showing] = question.words();
        let Job { common, drawing, analysis } =
            Job::of(&deciding[0], &[&deciding[1..], &showing].concat())?;
        let (model, options) =
            (common.changed(model, &work)?, drawing.over(FigureOptions::default()));
        if question.want == Want::ModelText {
            return Ok(Answer::File(".txt".to_owned(), model.to_plain_text().into_bytes()));
        }
        model.check_figure(&options)?;
        let key = [deciding, vec![question.file.clone(), question.text.clone()]].concat();
        let known = locked(&self.results).iter().find(|own| own.0 == key).map(|own| own.1.clone());
        let outcome = match known {
            Some(own) => own,
            None => {
                let own = Arc::new(analysis(&model)?);
                if work.is_cancelled() {
                    return Err(Error::Cancelled.into());
                }
                let mut results = locked(&self.results);
                results.push_front((key, own.clone()));
                results.truncate(KEPT);
                own
            }
        };
        Ok(match question.want {
            Want::View => Answer::Json(view::of_result(&outcome, &options, question.command())?),
            Want::Files => {
                let (name, mut saved) = (outcome.command(), Saved::new(Outcome::clone(&outcome)));
                (saved.figure, saved.figure_formats) = (options, drawing.formats(&[]));
                let mut files = crate::program::figures(&saved, name)?;
                match files.len() {
                    0 => return Err(no_figure(&outcome)),
                    1 => {
                        let own = files.remove(0);
                        Answer::File(format!("-{name}{}", own.ending), own.bytes)
                    }
                    _ => {
                        let named = Vec::from_iter(
                            files
                                .into_iter()
                                .map(|own| (format!("{name}{}", own.ending), own.bytes)),
                        );
                        Answer::File(format!("-{name}.zip"), archive::zipped(&named))
                    }
                }
            }
            _ => Answer::Json(
                json!({ "result": *outcome, "warnings": crate::warnings(outcome.header(), options.language) }),
            ),
        })
    }
}
