//! Writes a model in one of the two text forms.

use std::path::Path;

use crate::result::ModelFormat;
use clap::ValueEnum;

use crate::program::common::Common;
use crate::program::{Failure, file_list, print, saving, tell};

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum TextForm {
    Ron,
    #[value(aliases = ["txt", "equations"])]
    Plain,
}

pub fn convert(common: &Common, form: Option<TextForm>, force: bool) -> Result<(), Failure> {
    let (source, model) = (&common.model, common.model(&crate::Work::new())?);
    let other = if model.format() == ModelFormat::Ron { TextForm::Plain } else { TextForm::Ron };
    let (ending, text) = match form.unwrap_or(other) {
        TextForm::Ron => ("ron", model.to_string()),
        TextForm::Plain => ("txt", model.to_plain_text()),
    };
    model.warnings().iter().for_each(|warning| tell("warning", warning));
    let beside = source.parent().filter(|parent| !parent.as_os_str().is_empty());
    let folder = common.out.as_deref().or(beside).unwrap_or(Path::new("."));
    let name = format!("{}.{ending}", source.file_stem().unwrap_or_default().to_string_lossy());
    let target = folder.join(&name);
    // The comments of the model's own file would be lost.
    if target.canonicalize().is_ok_and(|own| source.canonicalize().is_ok_and(|given| own == given))
    {
        return Err(Failure::Usage(format!(
            "{} is the file that was read; choose another folder with --out",
            target.display()
        )));
    }
    if !force && target.symlink_metadata().is_ok() {
        return Err(Failure::Usage(format!(
            "{} exists already; replace it with --force, or choose another folder with --out",
            target.display()
        )));
    }
    let written = saving::save(folder, &[(name, text.into_bytes())])?;
    print(&if common.json {
        let file = target.to_string_lossy();
        format!("{}\n", serde_json::json!({ "file": file, "warnings": model.warnings() }))
    } else {
        file_list(&written)
    })
}
