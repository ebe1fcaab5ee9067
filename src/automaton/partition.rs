//! Partition refinement: the coarsest grouping of items that every given subset respects.

pub(crate) struct Partition {
    /// The block of each item.
    blocks: Vec<u32>,
    states: Vec<Block>,
}

#[derive(Clone, Copy, Default)]
struct Block {
    size: u32,
    /// Its items in the subset at hand.
    chosen: u32,
    /// Where those items are going.
    twin: u32,
}

impl Partition {
    pub(crate) fn new(items: usize) -> Partition {
        let mut states: Vec<Block> = Vec::with_capacity(items.min(64));
        states.push(Block { size: items as u32, ..Block::default() });
        Partition { blocks: vec![0; items], states }
    }

    pub(crate) fn len(&self) -> usize {
        self.states.len()
    }

    /// Splits each block that has items both in and out of `subset`.
    pub(crate) fn refine(&mut self, subset: impl Iterator<Item = usize> + Clone) {
        subset.clone().for_each(|item| self.states[self.blocks[item] as usize].chosen += 1);
        subset.for_each(|item| {
            let old = self.blocks[item] as usize;
            let Block { size, chosen, .. } = self.states[old];
            if chosen == size {
                self.states[old] = Block { size, chosen: 0, twin: old as u32 };
            } else if chosen > 0 {
                self.states[old] =
                    Block { size: size - chosen, chosen: 0, twin: self.len() as u32 };
                self.states.push(Block { size: chosen, ..Block::default() });
            }
            self.blocks[item] = self.states[old].twin;
        });
    }

    /// The block of each item, numbered from 0 without gaps.
    pub(crate) fn into_blocks(self) -> Vec<u32> {
        self.blocks
    }
}
