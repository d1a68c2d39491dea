//! New image files.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::claim::Claim;
use crate::floppy::contents::Contents;
use crate::floppy::cpm::FileSystem;
use crate::floppy::disk::Disk;
use crate::floppy::formats::{Format, Image};
use crate::floppy::layout::{Layout, Standing};
use crate::host::builtin;
use crate::outside::system::System;

/// The usual layout of a disk with the built-in system.
pub const SYSTEM_LAYOUT: Layout = Layout::SCP_780K;

/// Creates a formatted disk in the format that the file's name suggests, never over another file.
#[cfg(feature = "window")]
pub fn create(path: &Path, layout: Layout, system: Option<(&System, u8)>) -> Result<()> {
    let bytes = format_of_name(path).and_then(|format| new_image(format, layout, system));
    write_new(path, &bytes.with_context(|| path.display().to_string())?, false)
}

/// The bytes of an empty disk, or of one with a built-in system for a screen of so many columns.
pub fn new_image(format: Format, layout: Layout, system: Option<(&System, u8)>) -> Result<Vec<u8>> {
    ensure!(!layout.is_rare(), "an empty disk of layout {layout} would be taken for another");
    let disk = match system {
        Some((system, columns)) => system_disk(layout, system, columns)?,
        None => empty_disk(layout)?,
    };
    let contents = Contents::of(&disk);
    Ok(Image { layouts: vec![layout], ..Image::new(format, disk) }.rewrite(&contents)?.0)
}

fn empty_disk(layout: Layout) -> Result<Disk> {
    let mut files = FileSystem::empty(layout);
    // A disk of nothing but E5h is taken for the usual layout of its geometry.
    let is_usual = |usual: &Layout| usual.geometry == layout.geometry;
    if layout.standing == Standing::Further && Layout::ALL.iter().any(is_usual) {
        files.mark_directory();
    }
    files.to_disk(&[])
}

fn system_disk(layout: Layout, system: &System, columns: u8) -> Result<Disk> {
    ensure!(
        system.layouts.contains(&layout.to_string().as_str()),
        "the system does not boot from {layout}, only from {}",
        system.layouts.join(", ")
    );
    let disk = system.disk_in(layout)?;
    Ok(builtin::remade_for(&disk, columns).unwrap_or(disk))
}

/// The format that a file name's extension stands for. An unknown one stands for raw.
pub fn format_of_name(path: &Path) -> Result<Format> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    Ok(match extension.as_str() {
        "hfe" => Format::Hfe,
        "imd" => Format::Imd,
        "dmk" => Format::Dmk,
        "dsk" | "edsk" => Format::Dsk,
        "td0" | "cqm" | "qm" | "dump" | "scp" | "gz" | "zip" => {
            bail!(".{extension} files can only be read; use .img, .hfe, .imd, .dmk or .dsk")
        }
        _ => Format::Raw,
    })
}

/// Writes a whole file. One that exists is replaced only if asked for, and only if not in use.
pub fn write_new(path: &Path, bytes: &[u8], replace: bool) -> Result<()> {
    let result = match Claim::create(path, bytes) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => match replace {
            true => Claim::take(path).and_then(|mut claim| claim.replace(bytes)),
            false => bail!("{}: the file exists already", path.display()),
        },
        result => result.map(drop).map_err(Into::into),
    };
    result.with_context(|| format!("{}: cannot write", path.display()))
}
