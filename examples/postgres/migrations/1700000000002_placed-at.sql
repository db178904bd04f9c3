ALTER TABLE orders ADD COLUMN placed_at timestamptz NOT NULL DEFAULT clock_timestamp();
