//! Several files as one ZIP archive, stored without compression.

/// The first of January 1980, which is the earliest date of the format.
const DATE: u16 = 0x21;
/// The flag that says that names are UTF-8.
const UTF8: u16 = 1 << 11;

pub fn zipped(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    let (short, long) =
        (|own: usize| (own as u16).to_le_bytes(), |own: usize| (own as u32).to_le_bytes());
    for (name, bytes) in files {
        // The version needed, the flags, the method, the time and the date; then the sum and the lengths.
        let head = [10, UTF8, 0, 0, DATE].map(u16::to_le_bytes).concat();
        let sizes =
            [crc32fast::hash(bytes).to_le_bytes(), long(bytes.len()), long(bytes.len())].concat();
        let entry = [&head[..], &sizes, &short(name.len()), &[0; 2]].concat();
        directory.extend(
            [b"PK\x01\x02\x0a\0", &entry[..], &[0; 10], &long(archive.len()), name.as_bytes()]
                .concat(),
        );
        archive.extend([b"PK\x03\x04", &entry[..], name.as_bytes(), bytes].concat());
    }
    let (count, start) = (short(files.len()), long(archive.len()));
    [
        &archive[..],
        &directory,
        b"PK\x05\x06\0\0\0\0",
        &count,
        &count,
        &long(directory.len()),
        &start,
        &[0; 2],
    ]
    .concat()
}
