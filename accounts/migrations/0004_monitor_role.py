from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_open_attempt"),
    ]

    operations = [
        migrations.AlterField(
            model_name="user",
            name="role",
            field=models.CharField(
                choices=[
                    ("mer", "medical emergency responder"),
                    ("meo", "medical emergency officer"),
                    ("mec", "medical emergency commander"),
                    ("hospital", "hospital"),
                    ("crew", "ambulance crew"),
                    ("partner", "partner system"),
                    ("gateway", "tag gateway"),
                    ("system", "alerting, responding or curing system"),
                    ("monitor", "collector of metrics"),
                    ("admin", "administrator"),
                ],
                max_length=16,
            ),
        ),
    ]
