//! The models of systems/, built into the program.

use crate::Error;

macro_rules! gallery {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../systems/", $name, ".ron")))),*]
    };
}

/// Each model's name and text. Its first line is a comment that describes it.
pub const MODELS: &[(&str, &str)] = gallery!(
    "sir" "sir-counts" "sirs" "sis-closed" "seir" "seir-wrong-r0" "two-latent-classes" "rsv"
    "ross-macdonald" "leaky-vaccine" "saturated-treatment" "immune-control" "imported-cases"
    "two-strains" "macroparasite" "macroparasite-reduced" "eyam" "seasonal-seir" "budworm"
    "competition" "lotka-volterra" "allee-predation" "leslie-gower" "coral" "food-chain"
    "fitzhugh-nagumo" "hodgkin-huxley" "van-der-pol" "lorenz" "crowded-reactor" "robertson"
    "fold" "transcritical" "pitchfork" "hopf" "bautin" "bogdanov-takens" "isola" "logistic-map"
    "ricker-map" "tent-map"
    "hospital-beds" "measles" "allee" "linear" "schnakenberg" "fisher" "nagumo" "rabies" "clock"
);

pub fn list() -> String {
    let line = |(name, text): &(&str, &str)| {
        format!("{name:22}{}\n", text.lines().next().unwrap_or_default().trim_start_matches("// "))
    };
    MODELS.iter().map(line).collect()
}

pub fn text(name: &str) -> Result<&'static str, Error> {
    let found = MODELS.iter().find(|model| model.0 == name.trim_end_matches(".ron"));
    found.map(|model| model.1).ok_or_else(|| {
        Error::input(format!("there is no example `{name}`; `bifurca examples` lists them"))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_model_of_the_folder_is_built_in() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/systems")).unwrap();
        for name in files.map(|file| file.unwrap().file_name().into_string().unwrap()) {
            assert!(super::text(&name).is_ok_and(|text| text.starts_with("// ")), "{name}");
        }
    }
}
