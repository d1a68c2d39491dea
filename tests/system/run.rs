//! `r1715 run`.

use crate::common::{Desk, guest, noise, original};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("filter.com", std::fs::read(guest("filter")).unwrap());
    desk
}

/// Its status, standard output and standard error.
fn run(desk: &Desk, line: &str, input: &str) -> (i32, String, String) {
    let output = desk.r1715(&["run"]).args(line.split(' ')).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn success(output: &str) -> (i32, String, String) {
    (0, output.into(), String::new())
}

#[track_caller]
fn fails(desk: &Desk, line: &str, status: i32, words: &str) {
    let (found, output, errors) = run(desk, line, "");
    assert_eq!((found, &*output, errors.lines().count()), (status, "", 1), "{errors}");
    assert!(errors.contains(words), "{errors}");
}

#[test]
fn a_filter_gets_all_its_input_however_it_reads_and_the_output_has_nothing_else() {
    let desk = desk();
    desk.write("not a CPM name.text", "");
    desk.write("folder/file", "");
    for line in ["filter.com c", "filter p", "FILTER.COM w --limit"] {
        assert_eq!(run(&desk, line, "one\r\ntwo\n\nend"), success("one\ntwo\n\nend"), "{line}");
    }
    assert_eq!(run(&desk, "--raw filter c", "a\rb\n"), success("a\r\nb\n"));
    assert_eq!(run(&desk, "--type-ahead filter w", "thrown away"), success(""));
}

#[test]
fn a_program_from_another_folder_writes_into_the_current_one() {
    let (desk, data) = (Desk::new(), noise(1, 5120));
    desk.write("my tools/a long name.com", include_bytes!("../../disks/bin/copy.com"));
    desk.write("data.bin", &data);
    desk.r1715(&["run", "my tools/a long name.com", "data.bin", "twin.bin"]).assert().success();
    assert_eq!(desk.read("TWIN.BIN"), data);
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 3);
}

#[test]
fn a_batch_file_runs_to_its_end_with_no_prompts() {
    let desk = desk();
    desk.write("job.sub", "filter $1\r\nsave 1 page\r\ntype text\r\n");
    desk.write("text", "last\r\n");
    assert_eq!(run(&desk, "job.sub c", "first"), success("first\nlast\n"));
    assert_eq!(desk.read("PAGE").len(), 256);
}

#[test]
fn what_is_printed_goes_into_a_file_or_is_mentioned() {
    let desk = desk();
    assert_eq!(run(&desk, "--printer out.txt filter l", "text\n"), success(""));
    assert_eq!(desk.read("out.txt"), b"text\r\n");
    assert!(run(&desk, "filter l", "text").2.contains("--printer"));
}

#[test]
fn a_program_that_cannot_end_gets_status_1_and_its_files_are_kept() {
    let desk = desk();
    fails(&desk, "filter e", 1, "standard input has ended");
    fails(&desk, "dir c:", 1, "C: has no disk");
    fails(&desk, "save 1 b:x", 1, "B: is write-protected");
    desk.write("hang.com", b"\xF3\x76");
    desk.write("job.sub", "save 1 page\r\nhang\r\n");
    fails(&desk, "--limit 20 job", 1, "after 20 emulated seconds");
    assert_eq!(desk.read("PAGE").len(), 256);
}

#[test]
fn what_cannot_start_gets_status_2() {
    let desk = desk();
    fails(&desk, "missing.com", 2, "MISSING.COM: the system knows no such program");
    fails(&desk, "tools/missing.com", 2, "tools/missing.com: ");
    fails(&desk, "filter ä", 2, "cannot hold 'ä'");
    fails(&desk, &format!("filter {}", "x".repeat(120)), 2, "127 characters");
    for name in ["one.dat", "two.dat"] {
        desk.write(name, vec![0; 500 * 1024]);
    }
    fails(&desk, "filter c", 2, "too large for an 800K disk");
}

#[cfg(target_os = "linux")]
mod in_a_terminal {
    use std::fs::File;
    use std::io::{Read, Write};

    use nix::poll::{PollFd, PollFlags, poll};
    use nix::sys::termios::tcgetattr;

    use super::*;

    fn expect(terminal: &mut File, text: &str) {
        let mut heard: Vec<u8> = Vec::new();
        while !heard.ends_with(text.as_bytes()) {
            let mut ready = [PollFd::new(std::os::fd::AsFd::as_fd(terminal), PollFlags::POLLIN)];
            assert_eq!(poll(&mut ready, 60_000_u16), Ok(1), "{:?}", String::from_utf8(heard));
            let mut byte = [0];
            terminal.read_exact(&mut byte).unwrap();
            heard.extend(byte);
        }
    }

    #[test]
    fn the_screen_and_the_keys_are_translated_and_ctrl_c_ends_a_program_that_is_deaf() {
        let (desk, pty) = (desk(), nix::pty::openpty(None, None).unwrap());
        let (mut terminal, modes) = (File::from(pty.master), tcgetattr(&pty.slave).unwrap());
        let mut command = desk.process();
        command.args(["run", "--limit", "36000", "filter", "s"]);
        command.stdin(pty.slave.try_clone().unwrap()).stdout(pty.slave.try_clone().unwrap());
        let mut process = command.spawn().unwrap();
        expect(&mut terminal, "\x1B[6H\x1B[K          Keys:");
        while tcgetattr(&pty.slave).unwrap() == modes {
            assert_eq!(process.try_wait().unwrap(), None);
            std::thread::yield_now();
        }
        terminal.write_all(b"\x1B[A\x03z").unwrap();
        expect(&mut terminal, "Keys: \x1B[0;7mECz");
        terminal.write_all(b"\x03").unwrap();
        assert_eq!(process.wait().unwrap().code(), Some(130));
        assert_eq!(tcgetattr(&pty.slave).unwrap(), modes);
    }
}

#[test]
#[ignore = "needs R1715_ORIGINALS"]
fn m80_of_the_originals_assembles_a_file() {
    let desk = Desk::new();
    desk.copy(&original("cpa.img"));
    desk.r1715(&["disk", "get", "cpa.img", "M80.COM"]).assert().success();
    std::fs::remove_file(desk.path("cpa.img")).unwrap();
    desk.write("hello.mac", "\tret\r\n\tend\r\n");
    let (status, output, _) = run(&desk, "m80.com hello.rel=hello", "");
    assert_eq!((status, output.trim()), (0, "No Fatal error(s)"));
    assert_eq!(desk.read("HELLO.REL").len(), 128);
}
