from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("elicitation", "0001_initial")]

    operations = [migrations.AddField("expert", "rubric_scores", models.JSONField(default=dict))]
