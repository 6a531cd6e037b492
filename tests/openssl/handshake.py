"""Usage: handshake.py CERTIFICATE KEY. Python's own TLS, which it loads by dlopen, talks to itself."""

import ssl
import sys

server_side = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
server_side.load_cert_chain(sys.argv[1], sys.argv[2])
client_side = ssl.create_default_context(cafile=sys.argv[1])
up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
server = server_side.wrap_bio(up, down, server_side=True)
client = client_side.wrap_bio(down, up, server_hostname="localhost")
for end in (client, server) * 3:
    try:
        end.do_handshake()
    except ssl.SSLWantReadError:
        pass
client.write(b"greetings")
print(server.read().decode())
