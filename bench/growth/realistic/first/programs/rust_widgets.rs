//! The widget tree of a kiosk: screens are rebuilt for each frame, and dialogs open in the busy hours.
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

type Handle = Rc<RefCell<Widget>>;

struct Widget {
    label: String,
    children: Vec<Handle>,
    focus: Option<Handle>,
}

impl Widget {
    fn new(label: String) -> Handle {
        Rc::new(RefCell::new(Widget { label, children: Vec::new(), focus: None }))
    }
}

struct Kiosk {
    glyphs: BTreeMap<(char, u8), Box<[u8]>>,
    framebuffer: Vec<u32>,
}

impl Kiosk {
    fn paint(&mut self, widget: &Handle, size: u8) {
        let widget = widget.borrow();
        for (i, c) in widget.label.chars().enumerate() {
            let area = size as usize * size as usize;
            let glyph = self.glyphs.entry((c, size)).or_insert_with(|| vec![c as u8; area].into());
            self.framebuffer[i] += glyph[0] as u32;
        }
        for child in &widget.children {
            self.paint(child, size);
        }
    }
}

fn product_list(page: usize, rows: usize) -> Handle {
    let list = Widget::new(format!("Page {page}"));
    list.borrow_mut().children = (0..rows).map(|row| Widget::new(format!("Ticket to zone {row}"))).collect();
    list
}

fn payment_dialog(order: usize) -> Handle {
    let dialog = Widget::new(format!("Pay for order {order}"));
    for key in 0..10 {
        let button = Widget::new(format!("Key {key}"));
        if !cfg!(fixed) {
            button.borrow_mut().focus = Some(dialog.clone());
        }
        dialog.borrow_mut().children.push(button);
    }
    dialog
}

fn main() {
    let mut kiosk = Kiosk { glyphs: BTreeMap::new(), framebuffer: vec![0; 800 * 480] };
    for frame in 0..14_000 {
        let screen = product_list(frame % 9, if frame % 3300 == 3000 { 4000 } else { 6 + frame % 11 });
        if (frame / 1500) % 2 == 1 && frame % 20 == 0 {
            screen.borrow_mut().children.push(payment_dialog(frame));
        }
        kiosk.paint(&screen, 12 + (frame / 60 % 24) as u8);
    }
    println!("{}", kiosk.framebuffer[0]);
}
