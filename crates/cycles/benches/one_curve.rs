//! The time to follow one curve in two parameters, apart from the cut that starts it.
//!
//!     one_curve MODEL NAME=LOW:HIGH NAME=LOW:HIGH
//!
//! The cut through the middle of the second range is made twice. The second time its curve is known.

use std::time::Instant;

use bifurca_base::Work;
use bifurca_bifurcation::{Curves, System};
use bifurca_cycles::{Plane, Scope};
use bifurca_dynamics::Dynamics;
use bifurca_model::{Interval, Model, Source, Variation};

const REPEATS: usize = 9;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1).filter(|own| own != "--bench"));
    let [file, first, second] = &arguments[..] else { return Ok(()) };
    let model = Model::read(Source::open(file.as_ref())?)?;
    let variation = |text: &str| -> Result<Variation, Box<dyn std::error::Error>> {
        let [name, low, high] = Vec::from_iter(text.split(['=', ':']))[..] else {
            return Err(text.into());
        };
        Ok(Variation {
            parameter: model.parameter(name)?,
            range: Interval { low: low.parse()?, high: high.parse()? },
        })
    };
    let (vary, work, none) =
        ([variation(first)?, variation(second)?], Work::default(), Curves::default());
    let (system, dynamics) =
        (System::new(&model, &vary, &work), Dynamics::new(&model, Some(vary[0]), &work));
    let scope = Scope { doublings: 0, periods: 0, effort: 1.0, keeps_all_states: false };
    let time = |_| {
        let mut plane = Plane::new(&dynamics, &system, &none, scope);
        let [with, without] = [0; 2].map(|_| {
            let start = Instant::now();
            plane.cut(&[(1, vary[1].range.at(0.5))]);
            start.elapsed().as_secs_f64()
        });
        assert_eq!(plane.curves.len(), 1);
        with - without
    };
    let mut times = Vec::from_iter((0..REPEATS).map(time));
    times.sort_by(f64::total_cmp);
    println!("{}", times[REPEATS / 2]);
    Ok(())
}
