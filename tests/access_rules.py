"""Who may use each route. tests/test_access.py holds every route to its line here.

A line is a route's name, then `METHOD=who` for each method that it answers. A page's form posts back to it, so a page
has GET and POST. `who` is the least that is needed: anyone, expert, account, administrator, viewer, editor or owner.
Where the address needs more to find its object, add `?key=value` for the query, or `key:value` for a part of the path.
"""

from tests.fixtures.api import ENTRIES

READ = "GET=viewer POST=editor"
"""A page that a viewer reads, and to which only an editor may post."""
EDIT = "GET=editor POST=editor"
PRESS = "POST=editor"
ENTRY = "GET=viewer PUT=editor PATCH=editor DELETE=editor"

RULES = f"""
health GET=anyone POST=anyone
set-language GET=anyone POST=anyone
sign-in GET=anyone POST=anyone
sign-in-again GET=anyone POST=anyone
sign-out POST=anyone
join GET=anyone POST=anyone
password-forgotten GET=anyone POST=anyone
password-reset GET=anyone POST=anyone
api-schema GET=anyone
api-study-file-schema GET=anyone
api-docs GET=anyone

account GET=account POST=account
password GET=account POST=account
mail-address GET=account POST=account
token-revoke POST=account
studies GET=account POST=account
study-create GET=account POST=account
study-upload GET=account POST=account
open-example POST=account name:claus-furnace
validation GET=account POST=account
blank-workbook GET=account
accounts GET=administrator POST=administrator
person POST=administrator
invite-colleague POST=administrator
status GET=administrator POST=administrator

answer GET=expert POST=expert
answer-questions GET=expert POST=expert
answer-review GET=expert POST=expert
answer-taps POST=expert
answer-language POST=expert

study {READ}
study-details {EDIT}
study-delete GET=owner POST=owner
study-duplicate {PRESS}
study-file GET=viewer
study-files {READ}
study-download GET=viewer ?format=json
members GET=viewer POST=owner
member-remove POST=owner

model {READ}
model-revision {READ}
model-search {READ}
model-outline {READ}
model-events {READ}
model-parameters {READ}
model-history {READ}
model-restore {EDIT}
model-print {READ}
model-svg {READ}
model-png {READ}
model-preview {READ}
model-bow-tie {READ}
model-event-tree {READ} ?tree=spill
model-bow-tie-print {READ}
model-bow-tie-svg {READ}
model-bow-tie-png {READ}
bow-tie-preview {READ}
model-dependence {READ}
model-records {READ}
model-records-chart {READ} ?event=ALARM
model-network {READ}
model-network-svg {READ}
model-network-png {READ}
model-network-xdsl {READ}
import-probabilities {EDIT}
import-records {EDIT}

experts {READ}
experts-take {EDIT}
import-experts {EDIT}
expert {EDIT}
expert-accept-profile {PRESS}
expert-erase {PRESS}
expert-delete {PRESS}
weighting {READ}
rubric {EDIT}
scales {READ}
scale-create {EDIT}
scale {EDIT}
scale-delete {PRESS}
rounds {READ}
round-create {EDIT}
round {READ}
round-settings {EDIT}
round-close {PRESS}
round-reopen {PRESS}
round-use {PRESS}
round-delete {PRESS}
round-follow {PRESS}
round-qr-codes {EDIT}
round-mail {EDIT}
round-grid {EDIT}
round-paper {READ}
round-agreement {READ}
round-question {READ}
invitation {EDIT}
invitation-link {PRESS}
import-answers {EDIT}

scenarios {READ}
tanks {READ}
weathers {READ}
criteria {READ}
substances {READ}
people {READ}
part-edit {EDIT} kind:tanks
criteria-restore {PRESS}
stability-class {READ}
consequences-undo {PRESS}
site-plan {READ}
site-layout {READ}
site-plan-remove {PRESS}
site-plan-scale {EDIT}
site-picture {READ}
measures {READ}
measure {EDIT}
conclusions {READ}

runs {READ}
run {READ}
run-progress {READ}
run-cancel {PRESS}
run-events {READ}
run-gates {READ}
run-cut-sets {READ}
run-working GET=viewer POST=viewer ?node=GAUGE
run-chart {READ} name:band
run-table GET=viewer name:cut-sets ?download=csv
run-tree-svg {READ}
run-tree-png {READ}
run-tree-print {READ}
run-results-file {READ}
run-study-file {READ}
run-outcomes {READ}
run-outcome {READ} ?outcome=fire
run-path {READ} ?tree=spill&path=1
run-bow-tie-print {READ}
run-bow-tie-svg {READ}
run-bow-tie-png {READ}
run-dependence {READ}
run-records {READ}
run-records-chart {READ}
run-network {READ}
run-network-svg {READ}
run-network-png {READ}
run-network-xdsl {READ}
run-zones {READ}
run-scenario {READ} ?scenario=S1
run-zones-chart {READ} name:site ?scenario=S1
run-risk {READ}
run-risk-chart {READ} name:distance
run-robustness {READ}
run-tornado {READ}
run-rank-ranges {READ}
run-ask-next {READ}
run-measures {READ}
run-combination {READ}
run-comparison {READ}
reports {READ}
report-file {READ}
report-progress {READ}
report-delete {PRESS}

api-questionnaire GET=expert
api-own-answers PATCH=expert
api-own-profile PUT=expert
api-own-finish POST=expert

api-studies GET=account POST=account
api-examples GET=account
api-example-open POST=account name:claus-furnace
api-study GET=viewer PATCH=editor DELETE=owner
api-duplicate POST=editor
api-gaps GET=viewer
api-members GET=viewer
api-member GET=viewer PUT=owner DELETE=owner
api-history GET=viewer
api-undo POST=editor
api-redo POST=editor
api-restore POST=editor
api-study-file GET=viewer
api-export GET=viewer format:workbook
api-export-notes GET=viewer format:open-psa
api-import-study POST=editor
api-workbook-template GET=account

api-model GET=viewer PATCH=editor
api-method GET=viewer PATCH=editor
api-simulation GET=viewer PATCH=editor
api-people GET=viewer PATCH=editor
api-evidence GET=viewer PUT=editor
api-evidence-try POST=viewer
api-records GET=viewer PATCH=editor
api-site-pictures POST=editor
api-site-picture GET=viewer

api-experts GET=viewer POST=editor PATCH=editor
api-experts-take POST=editor
api-expert GET=viewer PATCH=editor DELETE=editor
api-expert-erase POST=editor
api-expert-accept-profile POST=editor
api-weighting GET=viewer PUT=editor
api-scales GET=viewer POST=editor
api-scale GET=viewer PUT=editor DELETE=editor
api-rounds GET=viewer POST=editor
api-rounds-ask-again POST=editor
api-round GET=viewer PATCH=editor DELETE=editor
api-round-close POST=editor
api-round-reopen POST=editor
api-round-follow POST=editor
api-questions GET=viewer
api-agreement GET=viewer
api-invitations GET=viewer
api-invitation GET=viewer PATCH=editor
api-link POST=editor DELETE=editor
api-mail GET=editor POST=editor
api-answers GET=viewer PATCH=editor
api-import-experts POST=editor
api-import-probabilities POST=editor
api-import-records POST=editor
api-import-answers POST=editor

api-runs GET=viewer POST=editor
api-run GET=viewer
api-run-cancel POST=editor
api-results GET=viewer
api-run-file GET=viewer
api-run-outdated GET=viewer
api-cut-sets GET=viewer
api-gate-importances GET=viewer POST=viewer
api-run-decisions GET=viewer
api-what-if POST=viewer
api-best-measures POST=viewer
api-reports GET=viewer POST=editor
api-report GET=viewer DELETE=editor
api-report-file GET=viewer
""" + "".join(
    f"api-{slug} GET=viewer POST=editor PATCH=editor\napi-{slug}-entry {ENTRY} id:{id_}\n"
    for slug, id_ in ENTRIES.items()
)
