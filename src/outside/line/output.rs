//! What the machine has sent on a line, in a queue that cannot grow without bound.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use crate::chips::sio::uart::Format;

/// Bytes that a queue holds: over a minute at 9600 Bd.
pub const CAPACITY: usize = 64 * 1024;
/// Changes of state that it holds. Further ones replace the last.
const MAX_BURSTS: usize = 64;

/// Everything that the machine puts on a line but its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LineState {
    /// None while the clock stands still.
    pub baud: Option<u32>,
    pub format: Format,
    /// Line 105.
    pub rts: bool,
    /// Line 108.
    pub dtr: bool,
    /// The choice of data rate.
    #[serde(default)]
    pub line_111: bool,
    /// Line 103 has been at space for longer than a character.
    pub breaking: bool,
}

/// Bytes that were sent while the line was in one state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Burst {
    state: LineState,
    bytes: VecDeque<u8>,
}

/// Bytes and changes of state, in their order. The present state never leaves it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Output {
    bursts: VecDeque<Burst>,
}

impl Output {
    /// The number of bytes that wait.
    pub fn waiting(&self) -> usize {
        self.bursts.iter().map(|burst| burst.bytes.len()).sum()
    }

    /// Sets the state for the bytes that follow.
    pub fn set_state(&mut self, state: LineState) {
        let full = self.bursts.len() >= MAX_BURSTS;
        match self.bursts.back_mut() {
            Some(last) if full || last.state == state => last.state = state,
            _ => self.bursts.push_back(Burst { state, bytes: VecDeque::new() }),
        }
    }

    /// Adds as many bytes as fit, and says how many that were.
    pub fn push(&mut self, bytes: &[u8]) -> usize {
        let count = bytes.len().min(CAPACITY.saturating_sub(self.waiting()));
        let Some(last) = self.bursts.back_mut() else { return 0 };
        last.bytes.extend(&bytes[..count]);
        count
    }

    /// Offers each state with its bytes, until `take` takes fewer than it was offered, or is not
    /// ready for the state and returns None.
    pub fn deliver(&mut self, mut take: impl FnMut(LineState, &[u8]) -> Option<usize>) {
        while let Some(burst) = self.bursts.front_mut() {
            let Some(taken) = take(burst.state, burst.bytes.make_contiguous()) else { return };
            burst.bytes.drain(..taken);
            if !burst.bytes.is_empty() || self.bursts.len() == 1 {
                return;
            }
            self.bursts.pop_front();
        }
    }

    /// Takes all that waits.
    #[cfg(test)]
    pub fn take_all(&mut self) -> Vec<(LineState, Vec<u8>)> {
        let mut bursts: Vec<(LineState, Vec<u8>)> = Vec::new();
        self.deliver(|state, bytes| {
            bursts.push((state, bytes.to_vec()));
            Some(bytes.len())
        });
        bursts
    }
}
