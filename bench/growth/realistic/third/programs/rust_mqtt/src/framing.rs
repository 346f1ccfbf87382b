use bytes::{BufMut, Bytes, BytesMut};

pub fn publish_packet(topic: u16, payload: &[u8]) -> Bytes {
    let mut packet = BytesMut::with_capacity(payload.len() + 5);
    packet.put_u8(0x32);
    packet.put_u16(payload.len() as u16);
    packet.put_u16(topic);
    packet.put_slice(payload);
    packet.freeze()
}
