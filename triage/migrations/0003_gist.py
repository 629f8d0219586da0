from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("triage", "0002_whereabouts"),
    ]

    operations = [
        migrations.AddField(
            model_name="victimrow",
            name="gist",
            field=models.JSONField(help_text="Of the family, on the row that names it.", null=True),
        ),
        migrations.AddField(
            model_name="victimrow",
            name="seq",
            field=models.PositiveBigIntegerField(
                default=0, help_text="The journal's, when it was folded."
            ),
        ),
    ]
