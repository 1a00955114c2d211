"""A study's substances can hold a melting point and a heat of combustion.

No table changes. By this migration an older release knows to refuse the data.
"""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("studies", "0002_history"),
    ]
