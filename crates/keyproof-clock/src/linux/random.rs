//! The program's randomness. What this gives for a seed is in users' snapshots, so it must never change.

/// One process's stream, by SplitMix64.
#[derive(Debug)]
pub(super) struct Random {
    seed: u64,
    state: u64,
    children: u64,
}

const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed, state: seed, children: 0 }
    }

    /// The stream of the next child. It depends only on the child's place in the tree, so siblings
    /// differ, and do not take numbers from each other.
    pub(super) fn for_child(&mut self) -> Self {
        self.children += 1;
        Self::new(mix(mix(!self.seed).wrapping_add(self.children)))
    }

    pub(super) fn bytes(&mut self, count: usize) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(count + 8);
        while bytes.len() < count {
            self.state = self.state.wrapping_add(GOLDEN_RATIO);
            bytes.extend(mix(self.state).to_le_bytes());
        }
        bytes.truncate(count);
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_is_splitmix64() {
        assert_eq!(Random::new(0).bytes(8), 0xe220_a839_7b1d_cdaf_u64.to_le_bytes());
    }

    #[test]
    fn a_childs_stream_does_not_depend_on_what_its_parent_drew() {
        let (mut idle, mut drawing) = (Random::new(7), Random::new(7));
        drawing.bytes(100);
        let first = idle.for_child().bytes(16);
        assert_eq!(first, drawing.for_child().bytes(16));
        assert_ne!(first, idle.for_child().bytes(16));
    }
}
