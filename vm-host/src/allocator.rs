//! A memory allocator that suits the compiler.
//!
//! The passes replace a tree's nodes one by one and then sweep the tree again. With the system's
//! allocator the nodes end up scattered, and on a large program each sweep waits for memory at
//! nearly every node. Here a page holds blocks of one size and always gives out its lowest free one,
//! so what is made in turn lies in order. An empty page can serve another size, but is never given
//! back to the system.
//!
//! The crates dlmalloc and rlsf scatter as the system does, and mimalloc needs a C compiler.
//!
//! The invariant: a page is `PAGE` bytes at a multiple of `PAGE`, and starts with a [`Page`], whose
//! bits mark exactly the blocks after it that are not in use. Only the holder of the lock touches
//! those headers or the [`Heap`].

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::UnsafeCell;
use std::ptr::{self, null_mut};
use std::sync::atomic::{AtomicBool, Ordering};

/// Every block's size and address is a multiple of this.
const GRAIN: usize = 16;

/// As many grains as two levels of 64 bits can mark.
const PAGE: usize = 64 * 64 * GRAIN;

/// Pages come from the system this many bytes at a time, which is a huge page on most machines.
const REGION: usize = 2 << 20;

/// Sizes go up by grains to here, and then double.
const FINE: usize = 256;

/// Larger blocks are the system's.
const LARGEST: usize = PAGE / 4;

const CLASSES: usize = FINE / GRAIN + (LARGEST / FINE).ilog2() as usize;

/// The allocator. It can be used from any thread, by one at a time.
pub struct Allocator {
    locked: AtomicBool,
    heap: UnsafeCell<Heap>,
}

struct Heap {
    /// For each size, the pages to take blocks from, linked by [`Page::next`]. None is full.
    open: [*mut Page; CLASSES],
    /// The pages that serve no size, linked likewise. Only `next` means anything in their headers.
    spare: *mut Page,
}

struct Page {
    /// A bit for each word of `free` that is not zero.
    summary: u64,
    /// How many bytes are in use.
    used: usize,
    /// It has been full, and is on no list. It is opened again only once it is half empty, since
    /// filling single gaps would scatter the blocks.
    closed: bool,
    next: *mut Page,
    /// A bit for each grain at which a free block starts.
    free: [u64; 64],
}

impl Page {
    const BLANK: Self =
        Self { summary: 0, used: 0, closed: false, next: null_mut(), free: [0; 64] };

    #[inline]
    fn mark_free(&mut self, offset: usize) {
        let grain = offset % PAGE / GRAIN;
        self.free[grain / 64] |= 1 << (grain % 64);
        self.summary |= 1 << (grain / 64);
    }

    /// The offset of the lowest free block, which is then in use.
    #[inline]
    fn take_lowest(&mut self) -> usize {
        let index = self.summary.trailing_zeros() as usize % 64;
        let word = self.free[index];
        self.free[index] = word & word.wrapping_sub(1);
        self.summary ^= u64::from(self.free[index] == 0) << index;
        (index * 64 + word.trailing_zeros() as usize) * GRAIN
    }
}

/// The class and the size of the blocks that serve `layout`, unless it is left to the system.
#[inline]
fn class_of(layout: Layout) -> Option<(usize, usize)> {
    let size = layout.size();
    if layout.align() > GRAIN || size > LARGEST {
        None
    } else if size <= FINE {
        let class = size.saturating_sub(1) / GRAIN;
        Some((class, (class + 1) * GRAIN))
    } else {
        let size = size.next_power_of_two();
        Some((FINE / GRAIN - 1 + (size / FINE).ilog2() as usize, size))
    }
}

impl Heap {
    #[inline]
    fn take(&mut self, class: usize, size: usize) -> *mut u8 {
        if self.open[class].is_null() {
            self.open[class] = self.new_page(size);
        }
        let start = self.open[class];
        // SAFETY: an open page has a header, and the lock is held.
        let Some(page) = (unsafe { start.as_mut() }) else { return null_mut() };
        let offset = page.take_lowest();
        page.used += size;
        if page.summary == 0 {
            (self.open[class], page.closed) = (page.next, true);
        }
        start.cast::<u8>().wrapping_add(offset)
    }

    /// # Safety
    ///
    /// `block` is in use, and came from [`Heap::take`] with this class and size.
    #[inline]
    unsafe fn give_back(&mut self, block: *mut u8, class: usize, size: usize) {
        let start = block.map_addr(|address| address / PAGE * PAGE).cast::<Page>();
        // SAFETY: the block lies in a page, and the lock is held.
        let page = unsafe { &mut *start };
        page.mark_free(block.addr());
        page.used -= size;
        if page.closed && page.used <= PAGE / 2 {
            (page.closed, page.next) = (false, std::mem::replace(&mut self.open[class], start));
        }
    }

    /// A page of free blocks, or null if the system has no more memory.
    #[cold]
    fn new_page(&mut self, size: usize) -> *mut Page {
        if self.spare.is_null() {
            self.reclaim();
        }
        if self.spare.is_null() {
            self.add_region();
        }
        let start = self.spare;
        // SAFETY: a spare page has a header, and the lock is held.
        if let Some(page) = unsafe { start.as_mut() } {
            self.spare = std::mem::replace(page, Page::BLANK).next;
            let first = size_of::<Page>().next_multiple_of(4 * GRAIN);
            (first..PAGE - size + 1).step_by(size).for_each(|offset| page.mark_free(offset));
        }
        start
    }

    /// Makes the empty pages spare, but for the first of each size, which is likely to be needed.
    fn reclaim(&mut self) {
        for mut previous in self.open {
            // SAFETY: open pages have headers, each is on one list once, and the lock is held.
            while let Some(kept) = unsafe { previous.as_mut() } {
                let start = kept.next;
                match unsafe { start.as_mut() } {
                    Some(page) if page.used == 0 => {
                        kept.next = std::mem::replace(&mut page.next, self.spare);
                        self.spare = start;
                    }
                    _ => previous = start,
                }
            }
        }
    }

    fn add_region(&mut self) {
        // SAFETY: the size is a power of two.
        let region = unsafe { System.alloc(Layout::from_size_align_unchecked(REGION, REGION)) };
        if prefer_huge_pages(region, REGION).is_null() {
            return;
        }
        for offset in (0..REGION).step_by(PAGE).rev() {
            let start = region.wrapping_add(offset).cast::<Page>();
            // SAFETY: the page lies in the region, which is new.
            unsafe { start.write(Page { next: self.spare, ..Page::BLANK }) };
            self.spare = start;
        }
    }
}

/// Gives `block` back, having asked that one fault in it do the work of hundreds if it is large.
#[inline]
fn prefer_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    if size >= REGION && !block.is_null() {
        // The advice must start at a small page. If it is refused, nothing is lost.
        #[cfg(target_os = "linux")]
        // SAFETY: this advice changes the contents of no memory.
        unsafe {
            let before = block.addr() % 4096;
            libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE)
        };
    }
    block
}

impl Allocator {
    /// An allocator that holds no memory yet.
    pub const fn new() -> Self {
        let heap = Heap { open: [null_mut(); CLASSES], spare: null_mut() };
        Self { locked: AtomicBool::new(false), heap: UnsafeCell::new(heap) }
    }

    /// The standard library's locks may allocate, so this one spins.
    #[inline]
    fn with_heap<T>(&self, work: impl FnOnce(&mut Heap) -> T) -> T {
        while self.locked.swap(true, Ordering::Acquire) {
            std::thread::yield_now();
        }
        // SAFETY: the lock is held.
        let result = work(unsafe { &mut *self.heap.get() });
        self.locked.store(false, Ordering::Release);
        result
    }
}

impl Default for Allocator {
    fn default() -> Self {
        Self::new()
    }
}

// SAFETY: the heap is reached only through the lock.
unsafe impl Sync for Allocator {}

// SAFETY: a block is at least as large and as aligned as its layout, and by the invariant has one
// user at a time. The layout alone says whether a block is the system's.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match class_of(layout) {
            Some((class, size)) => self.with_heap(|heap| heap.take(class, size)),
            None => prefer_huge_pages(unsafe { System.alloc(layout) }, layout.size()),
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match class_of(layout) {
            Some((class, size)) => {
                self.with_heap(|heap| unsafe { heap.give_back(block, class, size) })
            }
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    /// The system zeroes a large block, such as an arena, only as it is touched.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if class_of(layout).is_none() {
            return unsafe { System.alloc_zeroed(layout) };
        }
        let block = unsafe { self.alloc(layout) };
        if !block.is_null() {
            unsafe { block.write_bytes(0, layout.size()) };
        }
        block
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        let new = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        match (class_of(old), class_of(new)) {
            (None, None) => {
                return prefer_huge_pages(unsafe { System.realloc(block, old, size) }, size);
            }
            (before, after) if before == after => return block,
            _ => {}
        }
        let moved = unsafe { self.alloc(new) };
        if !moved.is_null() {
            unsafe { ptr::copy_nonoverlapping(block, moved, old.size().min(size)) };
            unsafe { self.dealloc(block, old) };
        }
        moved
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Makes, grows and frees blocks at random, and checks that each keeps what was written to it.
    fn churn(allocator: &Allocator, mut seed: u64) {
        let mut below = |limit: usize| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) as usize % limit
        };
        let holds = |block: *mut u8, size, mark| {
            unsafe { std::slice::from_raw_parts(block, size) }.iter().all(|&byte| byte == mark)
        };
        let mut blocks: Vec<(*mut u8, Layout, u8)> = Vec::new();
        for largest in [40, 300, 3 * LARGEST, 40, 2_000] {
            for _ in 0..(4_000_000 / largest).min(20_000) {
                let layout = Layout::from_size_align(1 + below(largest), 1 << below(6)).unwrap();
                let (block, mark) = (unsafe { allocator.alloc_zeroed(layout) }, below(256) as u8);
                assert!(
                    block.addr().is_multiple_of(layout.align()) && holds(block, layout.size(), 0)
                );
                unsafe { block.write_bytes(mark, layout.size()) };
                let new = Layout::from_size_align(1 + below(largest), layout.align()).unwrap();
                let block = unsafe { allocator.realloc(block, layout, new.size()) };
                assert!(holds(block, layout.size().min(new.size()), mark));
                unsafe { block.write_bytes(mark, new.size()) };
                blocks.push((block, new, mark));
            }
            while blocks.len() > 10 {
                let (block, layout, mark) = blocks.swap_remove(below(blocks.len()));
                assert!(holds(block, layout.size(), mark));
                unsafe { allocator.dealloc(block, layout) };
            }
        }
    }

    #[test]
    fn blocks_keep_their_contents_among_several_threads() {
        let allocator = &Allocator::new();
        std::thread::scope(|scope| {
            (0..3).for_each(|seed| drop(scope.spawn(move || churn(allocator, seed))))
        });
    }

    #[test]
    fn freed_pages_serve_other_sizes() {
        let allocator = Allocator::new();
        let mut regions = std::collections::HashSet::new();
        for size in (GRAIN..=FINE).step_by(GRAIN) {
            let layout = Layout::from_size_align(size, 1).unwrap();
            let blocks: Vec<_> =
                (0..REGION / size).map(|_| unsafe { allocator.alloc(layout) }).collect();
            regions.extend(blocks.iter().map(|block| block.addr() / REGION));
            blocks.into_iter().for_each(|block| unsafe { allocator.dealloc(block, layout) });
        }
        assert_eq!(regions.len(), 2);
    }
}
