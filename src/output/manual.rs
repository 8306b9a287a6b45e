//! The manual page, made from the definition of the command line.

use std::io::{self, Write};

pub fn page(command: clap::Command) -> io::Result<Vec<u8>> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let man = clap_mangen::Man::new(command.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    render_notes(&mut page, &command, ".SH DESCRIPTION")?;
    render_subcommands(&mut page, &command)?;
    Ok(page)
}

/// Renders each subcommand as a section of this page. `clap_mangen` would refer to a separate page for
/// each.
fn render_subcommands(page: &mut Vec<u8>, parent: &clap::Command) -> io::Result<()> {
    for command in parent.get_subcommands() {
        let name = command.get_bin_name().unwrap_or_default().to_uppercase();
        writeln!(page, ".SH \"{name}\"\n{}.", command.get_about().unwrap_or_default())?;
        let (man, mut sections) = (clap_mangen::Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        page.write_all(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").as_bytes())?;
        render_notes(page, command, ".SS NOTES")?;
        render_subcommands(page, command)?;
    }
    Ok(())
}

/// Renders the text that follows the options in `--help`. Examples keep their line breaks.
fn render_notes(page: &mut Vec<u8>, command: &clap::Command, heading: &str) -> io::Result<()> {
    let notes = command.get_after_help().unwrap_or_default().to_string();
    let notes = notes.replace('-', "\\-").replace("Examples:", ".nf\nExamples:");
    writeln!(page, "{heading}\n{notes}\n.fi")
}
