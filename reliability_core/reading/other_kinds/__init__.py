"""What the readers of tables other than lives share. They have no doubts: whatever is open is asked."""
