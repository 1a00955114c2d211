"""Between preview and confirmation, what was understood travels in the page, signed. Nothing waits on the server."""

from dataclasses import dataclass
from typing import Any

from django.core import signing
from django.db import transaction
from django.utils.translation import gettext as _

from elicitation.imports.kinds import Import
from elicitation.imports.previews import Preview
from riskstudy.accounts.models import User
from riskstudy.problems import refusal

# Under DATA_UPLOAD_MAX_MEMORY_SIZE, as it comes back in a form.
_LARGEST_TICKET = 20 * 2**20


@dataclass(frozen=True)
class Proposal:
    preview: Preview
    ticket: str


def import_propose(*, target: Import, data: Any) -> Proposal:
    preview = target.preview(data)
    ticket = signing.dumps([data, preview.fingerprint()], salt=_salt(target), compress=True)
    if len(ticket) > _LARGEST_TICKET:
        raise refusal("too_large", _("This is too much to import at once. Split the table in two."))
    return Proposal(preview, ticket)


@transaction.atomic
def import_confirm(*, target: Import, actor: User, ticket: str) -> Proposal | None:
    """Save what the ticket's preview showed. If that is no longer what would happen, give a new proposal instead."""
    try:
        data, fingerprint = signing.loads(ticket, salt=_salt(target))
    except signing.BadSignature:
        raise refusal("bad_ticket", _("This preview is no longer valid. Bring the table in again.")) from None
    target.lock(actor)
    proposal = import_propose(target=target, data=data)
    # A second click on the button finds the work done.
    if proposal.preview.changes_anything:
        if proposal.preview.fingerprint() != fingerprint:
            return proposal
        target.save(actor, data)
    return None


def _salt(target: Import) -> str:
    return f"import {target.name} {target.back_url()}"
