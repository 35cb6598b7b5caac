"""Hand this process's arguments, folder, variables and streams to the server, and wait for it."""

import marshal
import os
import socket
import sys

with socket.socket(socket.AF_UNIX) as connection:
    connection.connect(sys.argv[1])
    socket.send_fds(connection, [b"."], [0, 1, 2])
    connection.sendall(marshal.dumps((sys.argv[2:], os.path.realpath("."), dict(os.environ))))
    sys.exit(connection.recv(1)[0])
