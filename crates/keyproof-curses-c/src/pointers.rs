//! Pointers that a C caller passes.
//!
//! Rust code cannot make these, so each is null or as good as curses.h says it must be. That is what makes
//! their methods safe.

use std::ffi::c_int;

/// Something to read: one value, or an array that ends with a terminator.
#[repr(transparent)]
pub(crate) struct In<T>(*const T);

impl<T: Copy> In<T> {
    pub(crate) fn read(&self) -> Option<T> {
        // SAFETY: the pointer is null or points to a value.
        unsafe { self.0.as_ref() }.copied()
    }

    /// The elements before the one that `ends` picks, and at most `n` unless that is negative.
    #[inline]
    pub(crate) fn array(&self, n: c_int, ends: impl Fn(&T) -> bool) -> Option<&[T]> {
        if self.0.is_null() {
            return None;
        }
        let most = usize::try_from(n).unwrap_or(usize::MAX);
        // SAFETY: the array has `n` elements or a terminator, and nothing past the first of those is read.
        unsafe {
            let length = (0..most).take_while(|&index| !ends(&*self.0.add(index))).count();
            Some(std::slice::from_raw_parts(self.0, length))
        }
    }
}

impl<T: Copy + Default + PartialEq> In<T> {
    /// An array that ends with zero.
    #[inline]
    pub(crate) fn string(&self, n: c_int) -> Option<&[T]> {
        self.array(n, |element| *element == T::default())
    }
}

/// Somewhere to write: one value, or an array as long as the function's limit allows.
#[repr(transparent)]
pub(crate) struct Out<T>(*mut T);

impl<T> Out<T> {
    /// `None` if it is null.
    pub(crate) fn present(self) -> Option<Out<T>> {
        (!self.0.is_null()).then_some(self)
    }

    /// Does nothing if it is null.
    pub(crate) fn write(self, value: T) {
        self.fill([value]);
    }

    /// Writes elements from the start, and returns how many. The caller keeps them within the limit.
    pub(crate) fn fill(self, elements: impl IntoIterator<Item = T>) -> usize {
        if self.0.is_null() {
            return 0;
        }
        // SAFETY: the array has room for as many elements as the function is documented to store.
        let store = |(index, element): (usize, T)| unsafe { self.0.add(index).write(element) };
        elements.into_iter().enumerate().map(store).count()
    }
}

impl<T: Default> Out<T> {
    /// Writes elements and a zero after them. Returns how many came before the zero.
    pub(crate) fn terminated(self, elements: impl IntoIterator<Item = T>) -> Option<c_int> {
        (self.fill(elements.into_iter().chain([T::default()])).checked_sub(1)?).try_into().ok()
    }
}

/// An open `FILE`.
#[repr(transparent)]
pub(crate) struct Stream(*mut libc::FILE);

impl Stream {
    /// Its descriptor, or `default` if it is null. What C has buffered for any stream is written first.
    pub(crate) fn descriptor(&self, default: c_int) -> Option<std::os::fd::BorrowedFd<'_>> {
        // SAFETY: the stream is null or open, and its descriptor stays open for the length of the call
        // that it was passed to.
        unsafe {
            libc::fflush(std::ptr::null_mut());
            let descriptor = if self.0.is_null() { default } else { libc::fileno(self.0) };
            (descriptor >= 0).then(|| std::os::fd::BorrowedFd::borrow_raw(descriptor))
        }
    }

    pub(crate) const NULL: Stream = Stream(std::ptr::null_mut());
}
