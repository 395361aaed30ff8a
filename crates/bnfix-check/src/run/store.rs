//! Points in memory up to a limit, and in an unnamed temporary file beyond it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use bnfix_network::States;

use super::scratch::{Scratch, located};

/// The words that pass between file and memory at a time.
const CHUNK_WORDS: usize = 1 << 16;

pub(crate) struct Store {
    width: usize,
    stride: usize,
    memory: usize,
    /// The earlier points, and how many they are.
    file: Option<File>,
    spilled: u64,
    recent: Vec<u64>,
}

impl Store {
    pub(crate) fn new(width: usize, memory: usize) -> Self {
        let stride = States::new(width).stride();
        Self { width, stride, memory, file: None, spilled: 0, recent: Vec::new() }
    }

    /// An empty store for some of these points. The parts of a file go straight to files, so
    /// that the many that wait their turn hold little memory.
    pub(crate) fn sibling(&self) -> Self {
        let memory = if self.file.is_some() { CHUNK_WORDS } else { usize::MAX };
        Self::new(self.width, memory.min(self.memory.max(self.recent.len() * 8)))
    }

    pub(crate) fn len(&self) -> u64 {
        self.spilled + (self.recent.len() / self.stride) as u64
    }

    /// Appends packed points.
    #[inline]
    pub(crate) fn push(&mut self, words: &[u64]) -> io::Result<()> {
        self.recent.extend_from_slice(words);
        if self.recent.len() > self.memory / 8 { self.spill() } else { Ok(()) }
    }

    fn spill(&mut self) -> io::Result<()> {
        let mut file = Scratch(match &mut self.file {
            Some(file) => file,
            absent => absent.insert(tempfile::tempfile().map_err(located)?),
        });
        file.seek(SeekFrom::Start(self.spilled * self.stride as u64 * 8))?;
        for chunk in self.recent.chunks(CHUNK_WORDS) {
            let bytes: Vec<[u8; 8]> = chunk.iter().map(|word| word.to_ne_bytes()).collect();
            file.write_all(bytes.as_flattened())?;
        }
        self.spilled = self.len();
        self.recent.clear();
        Ok(())
    }

    /// The points from `start` on, at most `most` of them.
    pub(crate) fn read(&self, start: u64, most: usize) -> io::Result<States> {
        let mut points = States::new(self.width);
        let end = self.len().min(start.saturating_add(most as u64));
        if let Some(mut file) = self.file.as_ref().filter(|_| start < self.spilled).map(Scratch) {
            let mut bytes = vec![[0; 8]; (end.min(self.spilled) - start) as usize * self.stride];
            file.seek(SeekFrom::Start(start * self.stride as u64 * 8))?;
            file.read_exact(bytes.as_flattened_mut())?;
            points
                .extend_from_words(&bytes.into_iter().map(u64::from_ne_bytes).collect::<Vec<_>>());
        }
        let offset = |index: u64| index.saturating_sub(self.spilled) as usize * self.stride;
        points.extend_from_words(&self.recent[offset(start)..offset(end)]);
        Ok(points)
    }

    /// All points, in blocks of modest size.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = io::Result<States>> {
        let step = CHUNK_WORDS.div_ceil(self.stride);
        (0..self.len()).step_by(step).map(move |start| self.read(start, step))
    }

    /// Brings the points back into memory if they fit in `memory` bytes.
    pub(crate) fn recall(&mut self, memory: usize) -> io::Result<()> {
        if self.file.is_some() && self.len() * self.stride as u64 <= memory as u64 / 8 {
            let recent = self.read(0, usize::MAX)?.words().to_vec();
            *self = Self { recent, ..Self::new(self.width, memory) };
        }
        Ok(())
    }
}
