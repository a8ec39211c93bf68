use std::io::Cursor;

use image::{ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};

use super::declared;
use crate::support::Folder;

/// With a clear border of 2 pixels around that size.
fn sprite(width: u32, height: u32, shade: u8) -> Vec<u8> {
    let alpha = |x: u32, y: u32| if (2..width + 2).contains(&x) && (2..height + 2).contains(&y) { 255 } else { 0 };
    let mut file = Cursor::new(Vec::new());
    let image = RgbaImage::from_fn(width + 4, height + 4, |x, y| Rgba([shade, 0, 0, alpha(x, y)]));
    image.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

#[test]
fn images_become_rectangles_with_paths_from_the_spec() {
    let folder = Folder::with("art/hero/idle.png", sprite(44, 92, 1));
    folder.write("art/bat/idle.PNG", sprite(28, 12, 2));
    folder.write("art/gold coin.png", sprite(8, 8, 3));
    folder.write("art/hero/money.png", sprite(8, 8, 3));
    folder.write("art/notes.txt", "not an image");
    let run = folder.run(&["import", "art", "art/gold coin.png", "--kerf", "2"]);
    let expected = [
        "\"art/bat/idle.PNG\" 32 x 16 { image \"art/bat/idle.PNG\" }",
        "\"gold coin\" 12 x 12 { image \"art/gold coin.png\", alias money }",
        "\"art/hero/idle.png\" 48 x 96 { image \"art/hero/idle.png\" }",
    ];
    assert_eq!(declared(&run, "rect"), expected);
    assert!(run.stdout.starts_with("units px\norientation fixed\nkerf 2\n\ncontainer atlas auto x auto\n"), "{run:?}");

    folder.write("specs/keep", "");
    folder.run(&["import", "art/", "--crop", "-o", "specs/art.pack"]).exits(0);
    assert!(folder.read("specs/art.pack").contains("\"gold coin\" 8 x 8 { image \"../art/gold coin.png\""));
    folder.run(&["check", "--deny-warnings", "specs/art.pack"]).exits(0);
}

#[test]
fn an_unchanged_folder_keeps_an_alias_that_is_named_by_its_path() {
    let folder = Folder::with("art/heart.png", sprite(9, 9, 1));
    folder.write("art/tree.png", sprite(8, 20, 2));
    folder.write("art/ui/heart.png", sprite(8, 20, 2));
    folder.run(&["import", "art", "-o", "art.pack"]).exits(0);
    assert!(folder.read("art.pack").contains("alias \"art/ui/heart.png\""));
    folder.run(&["import", "art", "--into", "art.pack"]).exits(0).says("the spec is up to date");
}

#[test]
fn a_damaged_image_is_named() {
    let whole = sprite(40, 40, 1);
    let folder = Folder::with("art/torn.png", &whole[..whole.len() - 30]);
    folder.run(&["import", "art"]).exits(1).says("torn.png: it is damaged").says("rect torn 44 x 44");
    folder.write("art/torn.png", b"\x89PNG");
    folder.run(&["import", "art"]).exits(2).says("torn.png: its size cannot be read");
}

#[test]
fn an_image_has_the_size_that_a_viewer_shows() {
    let saved = |format: ImageFormat, shade: u8| {
        let mut file = Cursor::new(Vec::new());
        RgbImage::from_pixel(7, 5, Rgb([shade; 3])).write_to(&mut file, format).unwrap();
        file.into_inner()
    };
    let (jpeg, mut bmp) = (saved(ImageFormat::Jpeg, 9), saved(ImageFormat::Bmp, 99));
    let turned_right = b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    bmp[22..26].copy_from_slice(&(-5i32).to_le_bytes());
    let folder = Folder::with("a.jpg", [&jpeg[..2], turned_right, &jpeg[2..]].concat());
    folder.write("b.bmp", bmp);
    assert_eq!(
        declared(&folder.run(&["import", "."]), "rect"),
        ["a 5 x 7 { image \"a.jpg\" }", "b 7 x 5 { image \"b.bmp\" }"]
    );
}

#[test]
fn an_update_leaves_the_other_sprites_where_they_were() {
    let folder = Folder::with("art/twin.png", sprite(10, 20, 0));
    (0..6)
        .for_each(|index| folder.write(&format!("art/s{index}.png"), sprite(10 + 3 * index, 20 - index, index as u8)));
    folder.run(&["import", "art", "--crop", "--kerf", "2", "-o", "art.pack"]).exits(0);
    folder.run(&["solve", "art.pack", "--effort", "0", "--write"]).exits(0);
    let before = folder.read("art.pack");

    folder.write("art/s2.png", sprite(30, 30, 2));
    folder.write("art/new.png", sprite(4, 4, 7));
    folder.write("art/copy.png", sprite(19, 17, 3));
    ["art/s0.png", "art/s4.png"].into_iter().for_each(|path| std::fs::remove_file(folder.path(path)).unwrap());
    folder.run(&["check", "art.pack"]).exits(1);
    folder.run(&["import", "art", "--into", "art.pack"]).exits(0).says("16 x 18 is now 30 x 30").says("removed `s4`");

    let after = folder.read("art.pack");
    for line in before.lines().filter(|line| line.contains(" at ") && !line.contains("s2") && !line.contains("s4")) {
        assert!(after.contains(&line.replace("s0", "twin")), "{line} has moved:\n{after}");
    }
    assert!(
        after.contains("rect s3 19 x 17 { image \"art/s3.png\", alias copy }") && after.contains("rect new 4 x 4"),
        "{after}"
    );
    folder.run(&["check", "--deny-warnings", "art.pack"]).exits(0);
    folder.run(&["atlas", "art.pack", "-o", "atlas.png"]).exits(0).says("7 frames");
}
