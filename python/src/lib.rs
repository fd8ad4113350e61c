//! `bifurca._native`: text in and text out. The classes are in Python.

use pyo3::pymodule;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;
    use std::sync::mpsc::{RecvTimeoutError, channel};
    use std::time::Duration;

    use bifurca::program::{STACK, embedded};
    use bifurca::{Error, Work};
    use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
    use pyo3::prelude::*;

    pyo3::import_exception!(bifurca._errors, InputError);
    pyo3::import_exception!(bifurca._errors, NotApplicableError);

    /// How often Python is asked whether Ctrl-C was pressed.
    const LOOKING: Duration = Duration::from_millis(20);

    fn raised(error: Error) -> PyErr {
        match error {
            Error::Input { message, place, .. } => InputError::new_err((message, place)),
            Error::Cancelled => PyKeyboardInterrupt::new_err(()),
            other => NotApplicableError::new_err(other.to_string()),
        }
    }

    /// Computes on other threads, without the interpreter's lock. A signal cancels the work.
    fn patiently<T: Send + 'static>(
        py: Python,
        compute: impl FnOnce(&Work) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (work, (sender, receiver)) = (Work::new(), channel());
        let handle = work.clone();
        // A pool for each call, since a forked process would wait for ever on the threads of its parent's.
        rayon::ThreadPoolBuilder::new()
            .stack_size(STACK)
            .panic_handler(drop)
            .build()
            .map_err(|error| PyRuntimeError::new_err(error.to_string()))?
            .spawn(move || drop(sender.send(compute(&handle))));
        py.detach(move || {
            loop {
                match receiver.recv_timeout(LOOKING) {
                    Ok(result) => return result.map_err(raised),
                    Err(RecvTimeoutError::Timeout) => {
                        Python::attach(|py| py.check_signals()).inspect_err(|_| work.cancel())?
                    }
                    Err(_) => {
                        return Err(PyRuntimeError::new_err(
                            "the analysis failed by a fault in bifurca",
                        ));
                    }
                }
            }
        })
    }

    #[pyfunction]
    fn main(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| bifurca::program::main(words))
    }

    #[pyfunction]
    fn read(path: PathBuf) -> PyResult<String> {
        embedded::read(&path).map_err(raised)
    }

    #[pyfunction]
    fn example(name: &str) -> PyResult<&'static str> {
        embedded::example(name).map_err(raised)
    }

    #[pyfunction]
    fn options(command: &str) -> Vec<(String, String)> {
        embedded::flags(command)
    }

    #[pyfunction]
    fn describe(py: Python, file: String, text: String, flags: Vec<String>) -> PyResult<String> {
        patiently(py, move |_| embedded::describe(&file, &text, &flags))
    }

    #[pyfunction]
    fn analyse(
        py: Python,
        file: String,
        text: String,
        command: String,
        flags: Vec<String>,
    ) -> PyResult<String> {
        patiently(py, move |work| embedded::analyse(&file, &text, &command, &flags, work))
    }

    #[pyfunction]
    fn words(py: Python, json: String, flags: Vec<String>) -> PyResult<(String, Vec<String>)> {
        patiently(py, move |_| embedded::words(&json, &flags))
    }

    #[pyfunction]
    fn table(py: Python, json: String) -> PyResult<Option<String>> {
        patiently(py, move |_| embedded::table(&json))
    }

    #[pyfunction]
    fn files(
        py: Python,
        json: String,
        name: String,
        flags: Vec<String>,
    ) -> PyResult<Vec<(String, Vec<u8>)>> {
        patiently(py, move |_| embedded::files(&json, &name, &flags))
    }

    #[pyfunction]
    fn panels(py: Python, json: String, flags: Vec<String>) -> PyResult<String> {
        patiently(py, move |_| embedded::panels(&json, &flags))
    }
}
