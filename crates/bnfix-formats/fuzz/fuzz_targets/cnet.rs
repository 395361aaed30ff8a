#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise::model(bytes, Some(bnfix_formats::Format::Cnet));
});
