/// Joins the lines of a stack trace into one record.
#[derive(Default)]
pub struct Stitcher {
    text: String,
    start: usize,
}

impl Stitcher {
    pub fn feed(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    pub fn finish(&mut self, emit: impl FnOnce(&str)) {
        if self.start < self.text.len() {
            emit(&self.text[self.start..]);
        }
        #[cfg(fixed)]
        self.text.clear();
        self.start = self.text.len();
    }
}
