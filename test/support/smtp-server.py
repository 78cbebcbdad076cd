"""aiosmtpd with STARTTLS and a login. Prints each message, as Python's own parser reads it, as a line of JSON."""
import base64, email, email.policy, json, ssl, sys
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

port, cert, key, password, most_bytes = sys.argv[1:]


class Printer:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith('nobody@'):
            return '550 No such mailbox'
        envelope.rcpt_tos.append(address)
        return '250 OK'

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        body = message.get_body(('plain',))
        print(json.dumps({
            'to': envelope.rcpt_tos,
            'headers': {name.lower(): str(value) for name, value in message.items()},
            'text': body.get_content() if body else '',
            'files': [
                {'name': part.get_filename(), 'base64': base64.b64encode(part.get_content()).decode()}
                for part in message.iter_attachments()
            ],
        }), flush=True)
        return '250 OK'


tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
tls.load_cert_chain(cert, key)
Controller(
    Printer(), hostname='127.0.0.1', port=int(port), server_hostname='localhost', ready_timeout=60,
    tls_context=tls, require_starttls=True, auth_required=True, data_size_limit=int(most_bytes),
    authenticator=lambda _s, _n, _e, _m, login: AuthResult(success=login.password.decode() == password, handled=False),
).start()
print('ready', flush=True)
# It ends with the test.
sys.stdin.read()
