"""The `routes` template: field service and deliveries."""
