CREATE TABLE orders (
  reference text PRIMARY KEY,
  cents integer NOT NULL CHECK (cents > 0)
);
