"""What may stand before the root of an XML file. Telling any file's format needs it, and should not load lxml."""

# The declaration, comments and the document type.
PROLOGUE = r"\s*(?>(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)\s*)*+"
