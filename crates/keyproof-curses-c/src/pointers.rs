//! Pointers that a C caller passes.
//!
//! Each comes from C or was made for C to read, so it is null or as good as the headers say it must be. That
//! is what makes their methods safe.

use std::ffi::{CString, c_char, c_int};

/// Something to read: one value, or an array that ends with a terminator.
#[repr(transparent)]
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct In<T>(*const T);

impl<T: Copy> In<T> {
    pub(crate) const NULL: In<T> = In(std::ptr::null());

    pub(crate) fn address(self) -> *const T {
        self.0
    }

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

impl In<u8> {
    /// `(char *)-1`, which programs pass on from `tigetstr` without looking.
    pub(crate) const NOT_A_STRING: In<u8> = In(std::ptr::without_provenance(usize::MAX));

    /// A pointer that the program may replace with one of its own. It must be null, or outlive every use.
    pub(crate) fn for_program(string: *const c_char) -> In<u8> {
        In(string.cast())
    }

    /// A string that may be the result of `tigetstr`.
    pub(crate) fn capability(&self) -> Option<&[u8]> {
        (*self != In::NOT_A_STRING).then(|| self.string(-1))?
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

    /// What is there now, for an argument that is both read and written.
    pub(crate) fn read(&self) -> Option<T>
    where
        T: Copy,
    {
        In(self.0).read()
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

/// termcap's `char **area`: null, or a pointer into a buffer that has room for every string asked for.
#[repr(transparent)]
pub(crate) struct Area(*mut *mut u8);

impl Area {
    /// Appends a string, and returns where it is. `None` if there is no buffer.
    pub(crate) fn store(self, text: &[u8]) -> Option<*const c_char> {
        // SAFETY: the pointer is null or points to a pointer.
        let next = unsafe { self.0.as_mut() }?;
        let start = *next;
        *next = start.wrapping_add(Out(start).terminated(text.iter().copied())? as usize + 1);
        Some(start.cast())
    }
}

/// A copy of a string that the program must free.
pub(crate) fn allocated(text: &[u8]) -> Option<*const c_char> {
    let text = CString::new(text).ok()?;
    // SAFETY: the argument is a C string.
    Some(unsafe { libc::strdup(text.as_ptr()) })
}
