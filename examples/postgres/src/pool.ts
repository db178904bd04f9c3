import { Pool } from 'pg';

const { DATABASE_URL } = process.env;
if (!DATABASE_URL) throw new Error('DATABASE_URL is not set.');

export const pool = new Pool({ connectionString: DATABASE_URL });
