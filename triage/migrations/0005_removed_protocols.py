from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("triage", "0004_address")]

    operations = [
        migrations.AddField(
            model_name="protocolfile",
            name="removed",
            field=models.BooleanField(default=False, help_text="It only explains earlier triages."),
        ),
    ]
