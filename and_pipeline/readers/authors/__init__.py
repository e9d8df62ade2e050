"""The authors of a record: their list split into people, and their details tied to them."""
