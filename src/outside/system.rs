//! The part of the built-in system that differs from machine to machine.

/// What `disks/build` makes of one folder of `disks/system/machines`.
#[derive(Debug, PartialEq, Eq)]
pub struct System {
    /// What a copy of its changed disk is named after.
    pub name: &'static str,
    /// Boot header, BIOS, command processor and BDOS. They lie at the start of the system tracks.
    pub tracks: &'static [u8],
    /// Whether its header is to describe the disk that it is put on, for an original boot ROM.
    pub describes_tracks: bool,
    /// The names of the layouts that its BIOS knows and that have room for it.
    pub layouts: &'static [&'static str],
    /// The names and contents of the programs that only this machine has.
    pub programs: &'static [(&'static str, &'static [u8])],
}
