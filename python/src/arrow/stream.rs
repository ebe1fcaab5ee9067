//! The C stream interface for arrays of any type. That of arrow-rs carries only tables.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, vec};

use arrow_data::ArrayData;
use arrow_data::ffi::FFI_ArrowArray;
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{ArrowError, Field};

const EINVAL: c_int = 22;

/// `struct ArrowArrayStream`. Whoever owns one releases it.
#[repr(C)]
pub struct Stream {
    get_schema: Option<unsafe extern "C" fn(*mut Stream, *mut FFI_ArrowSchema) -> c_int>,
    get_next: Option<unsafe extern "C" fn(*mut Stream, *mut FFI_ArrowArray) -> c_int>,
    get_last_error: Option<unsafe extern "C" fn(*mut Stream) -> *const c_char>,
    release: Option<unsafe extern "C" fn(*mut Stream)>,
    private_data: *mut c_void,
}

// SAFETY: the interface lets a stream be used from any thread, one call at a time.
unsafe impl Send for Stream {}

impl Drop for Stream {
    fn drop(&mut self) {
        // SAFETY: a stream that still has this callback has not been released.
        self.release.inspect(|release| unsafe { release(self) });
    }
}

type Source = (Field, vec::IntoIter<ArrayData>);

impl Stream {
    pub fn new(field: Field, chunks: Vec<ArrayData>) -> Stream {
        let source: Box<Source> = Box::new((field, chunks.into_iter()));
        Stream {
            get_schema: Some(get_schema),
            get_next: Some(get_next),
            get_last_error: Some(get_last_error),
            release: Some(release),
            private_data: Box::into_raw(source).cast(),
        }
    }

    /// Moves a stream out, and marks the old place as released.
    ///
    /// # Safety
    ///
    /// `place` must hold a stream that follows the interface, or one that has been released.
    pub unsafe fn take(place: *mut Stream) -> Stream {
        // SAFETY: the interface allows a move of the bytes.
        unsafe {
            let stream = place.read();
            (*place).release = None;
            stream
        }
    }

    pub fn schema(&mut self) -> Result<FFI_ArrowSchema, ArrowError> {
        self.call(self.get_schema, FFI_ArrowSchema::empty())
    }

    pub fn next(&mut self) -> Result<Option<FFI_ArrowArray>, ArrowError> {
        Ok(Some(self.call(self.get_next, FFI_ArrowArray::empty())?)
            .filter(|array| !array.is_released()))
    }

    fn call<T>(
        &mut self,
        callback: Option<unsafe extern "C" fn(*mut Stream, *mut T) -> c_int>,
        mut out: T,
    ) -> Result<T, ArrowError> {
        let callback = callback.filter(|_| self.release.is_some());
        let callback =
            callback.ok_or_else(|| ArrowError::CDataInterface("the stream is used up".into()))?;
        // SAFETY: the stream is live, and its message lasts until its next call.
        unsafe {
            let code = callback(self, &mut out);
            if code == 0 {
                return Ok(out);
            }
            let message = self.get_last_error.map(|last| last(self)).filter(|text| !text.is_null());
            let message = message.map(|text| CStr::from_ptr(text).to_string_lossy().into_owned());
            Err(ArrowError::CDataInterface(message.unwrap_or_else(|| format!("error {code}"))))
        }
    }
}

/// A panic in a callback would abort the process.
fn code_of(work: impl FnOnce() -> Option<()>) -> c_int {
    catch_unwind(AssertUnwindSafe(work)).ok().flatten().map_or(EINVAL, |()| 0)
}

unsafe extern "C" fn get_schema(stream: *mut Stream, out: *mut FFI_ArrowSchema) -> c_int {
    // SAFETY: the consumer passes a live stream from `Stream::new`, and a place to fill.
    unsafe {
        let (field, _) = &*(*stream).private_data.cast::<Source>();
        code_of(|| FFI_ArrowSchema::try_from(field).ok().map(|schema| out.write(schema)))
    }
}

unsafe extern "C" fn get_next(stream: *mut Stream, out: *mut FFI_ArrowArray) -> c_int {
    // SAFETY: as for `get_schema`.
    unsafe {
        let (_, chunks) = &mut *(*stream).private_data.cast::<Source>();
        code_of(|| {
            let chunk = chunks.next();
            out.write(chunk.as_ref().map_or_else(FFI_ArrowArray::empty, FFI_ArrowArray::new));
            Some(())
        })
    }
}

unsafe extern "C" fn get_last_error(_: *mut Stream) -> *const c_char {
    ptr::null()
}

unsafe extern "C" fn release(stream: *mut Stream) {
    // SAFETY: the consumer releases a stream from `Stream::new` once.
    unsafe {
        drop(Box::from_raw((*stream).private_data.cast::<Source>()));
        (*stream).release = None;
    }
}
