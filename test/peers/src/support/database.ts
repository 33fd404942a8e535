import { afterAll, beforeAll } from '@jest/globals';
import initSqlJs from 'sql.js';
import { DataSource, type DataSourceOptions } from 'typeorm';

/** An empty SQLite database in memory, for the tests of the enclosing block. */
export function useDatabase(entities: DataSourceOptions['entities']): DataSource {
  const database = new DataSource({ type: 'sqljs', driver: initSqlJs, entities, synchronize: true });
  beforeAll(() => database.initialize());
  afterAll(() => database.destroy());
  return database;
}
