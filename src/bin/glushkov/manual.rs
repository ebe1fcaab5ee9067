//! `glushkov completions` and `glushkov man`.

use std::error::Error;

use clap::Command;
use clap_complete::{Shell, generate};
use clap_mangen::Man;

use crate::terminal::emit;

pub fn completions(shell: Shell, mut command: Command) -> Result<u8, Box<dyn Error>> {
    let mut script: Vec<u8> = Vec::new();
    generate(shell, &mut command, "glushkov", &mut script);
    emit(&script);
    Ok(0)
}

/// One page, with a section for each subcommand.
pub fn man(command: Command) -> Result<u8, Box<dyn Error>> {
    let (mut command, mut page) = (command.disable_help_subcommand(true), Vec::new());
    command.build();
    let whole = Man::new(command.clone());
    for part in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
    ] {
        part(&whole, &mut page)?;
    }
    for subcommand in command.get_subcommands() {
        let (own, mut section) = (Man::new(subcommand.clone()), Vec::new());
        for part in [
            Man::render_synopsis_section,
            Man::render_description_section,
            Man::render_options_section,
        ] {
            part(&own, &mut section)?;
        }
        if subcommand.get_after_help().is_some() {
            own.render_extra_section(&mut section)?;
        }
        let section =
            String::from_utf8(section)?.replace(".SH EXTRA", ".PP\n.nf").replace(".SH ", ".SS ");
        page.extend(
            format!(".SH \"GLUSHKOV {}\"\n{section}.fi\n", subcommand.get_name().to_uppercase())
                .bytes(),
        );
    }
    emit(&page);
    Ok(0)
}
