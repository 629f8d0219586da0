"""The SIP door: REGISTER keeps a system alive, and INVITE carries alerts both ways."""
