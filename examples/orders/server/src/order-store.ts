import { PGlite } from '@electric-sql/pglite';
import type { OnApplicationShutdown } from '@nestjs/common';
import { serialize } from 'entt-models';
import {
  Attachment,
  Order,
  OrderPage,
  type NewAttachment,
  type NewOrder,
  type OrderQuery,
} from '../../models';

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS orders (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    reference  text NOT NULL CONSTRAINT orders_reference_key UNIQUE,
    customer   jsonb NOT NULL,
    lines      jsonb NOT NULL,
    status     text NOT NULL,
    deliver_on text COLLATE "C", -- ISO 8601, which sorts by date
    notes      text,
    created_at timestamptz NOT NULL DEFAULT now()
  );
  -- Apart, so that a database which was made without them gets them too.
  ALTER TABLE orders ADD COLUMN IF NOT EXISTS payment jsonb;
  ALTER TABLE orders ADD COLUMN IF NOT EXISTS cost integer;
  ALTER TABLE orders ADD COLUMN IF NOT EXISTS version integer NOT NULL DEFAULT 1;
  ALTER TABLE orders ADD COLUMN IF NOT EXISTS creation_key text UNIQUE;

  CREATE TABLE IF NOT EXISTS attachments (
    id       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    order_id bigint NOT NULL REFERENCES orders,
    caption  text NOT NULL,
    name     text NOT NULL,
    type     text NOT NULL,
    content  bytea NOT NULL
  );
  CREATE INDEX IF NOT EXISTS attachments_order_id ON attachments (order_id)`;

const ATTACHMENT = `jsonb_build_object('id', id, 'caption', caption, 'name', name, 'size', length(content), 'type', type)`;

const ATTACHMENTS = `ARRAY(SELECT ${ATTACHMENT} FROM attachments WHERE order_id = orders.id ORDER BY id)`;

/** Columns are named as on the wire, so a row reads as an order's output does. A NULL is an absent field. */
const AS_JSON = `jsonb_strip_nulls(to_jsonb(orders)) || jsonb_build_object('attachments', ${ATTACHMENTS}) AS json`;

const COLUMNS = 'reference, customer, lines, status, deliver_on, notes, payment';

const MATCHING = `
  FROM orders
  WHERE ($1::text[] IS NULL OR status = ANY ($1))
    AND ($2::text IS NULL OR strpos(lower(reference), lower($2)) > 0 OR strpos(lower(customer ->> 'name'), lower($2)) > 0)
    AND ($3::text IS NULL OR deliver_on <= $3)`;

interface Row {
  json: unknown;
}

interface StoredFile {
  name: string;
  type: string;
  content: Uint8Array;
}

/** Orders in an embedded PostgreSQL. Only constants are ever spliced into its SQL. */
export class OrderStore implements OnApplicationShutdown {
  private constructor(private readonly db: PGlite) {}

  static async open(dataDir: string | undefined): Promise<OrderStore> {
    const db = await PGlite.create({ dataDir });
    await db.exec(SCHEMA);
    return new OrderStore(db);
  }

  onApplicationShutdown(): Promise<void> {
    return this.db.close();
  }

  /** If the key has made an order before, it stores nothing and gives that order. */
  async insert(order: NewOrder, key: string | undefined): Promise<{ stored: Order; isNew: boolean }> {
    const sql = `
      INSERT INTO orders (${COLUMNS}, creation_key) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
      ON CONFLICT (creation_key) DO NOTHING RETURNING ${AS_JSON}`;
    const { rows } = await this.db.query<Row>(sql, [...valuesOf(order), key ?? null]);
    if (rows[0]) return { stored: toOrder(rows[0]), isNew: true };
    const earlier = await this.db.query<Row>(`SELECT ${AS_JSON} FROM orders WHERE creation_key = $1`, [key]);
    return { stored: toOrder(earlier.rows[0]!), isNew: false };
  }

  async find(id: number): Promise<Order | undefined> {
    const { rows } = await this.db.query<Row>(`SELECT ${AS_JSON} FROM orders WHERE id = $1`, [id]);
    return rows.map(toOrder).at(0);
  }

  list(query: OrderQuery): Promise<OrderPage> {
    const { status, search, page, pageSize } = query;
    const filters = [status?.length ? status : null, search ?? null, serialize(query).deliver_by ?? null];
    return this.db.transaction(async (tx) => {
      const counted = await tx.query<{ count: number }>(`SELECT count(*) ${MATCHING}`, filters);
      const sql = `SELECT ${AS_JSON} ${MATCHING} ORDER BY id DESC LIMIT $4 OFFSET $5`;
      const { rows } = await tx.query<Row>(sql, [...filters, pageSize, (page - 1) * pageSize]);
      const values = { items: rows.map(toOrder), count: counted.rows[0]!.count, page, pageSize };
      return OrderPage.create(values, { validate: false });
    });
  }

  /** Lends out an order under a lock, so that two edits of different fields do not undo each other. */
  edit(
    id: number,
    change: (order: Order, save: () => Promise<unknown>) => Promise<void>,
  ): Promise<Order | undefined> {
    return this.db.transaction(async (tx) => {
      const { rows } = await tx.query<Row>(`SELECT ${AS_JSON} FROM orders WHERE id = $1 FOR UPDATE`, [id]);
      if (!rows[0]) return undefined;
      const order = toOrder(rows[0]);
      const sql = `UPDATE orders SET (${COLUMNS}, version) = ($1, $2, $3, $4, $5, $6, $7, $8) WHERE id = $9`;
      await change(order, () => tx.query(sql, [...valuesOf(order), ++order.version, id]));
      return order;
    });
  }

  async setCost(id: number, cost: number): Promise<Order | undefined> {
    const sql = `UPDATE orders SET cost = $2 WHERE id = $1 RETURNING ${AS_JSON}`;
    const { rows } = await this.db.query<Row>(sql, [id, cost]);
    return rows.map(toOrder).at(0);
  }

  /** The same file with the same caption is stored once, so a client may send it again after a lost reply. */
  async attach(orderId: number, { caption, file }: NewAttachment): Promise<Attachment | undefined> {
    const sql = `
      WITH earlier AS (
        SELECT * FROM attachments WHERE (order_id, caption, name, type, content) = ($1, $2, $3, $4, $5)
      ), added AS (
        INSERT INTO attachments (order_id, caption, name, type, content)
        SELECT id, $2, $3, $4, $5 FROM orders WHERE id = $1 AND NOT EXISTS (TABLE earlier)
        RETURNING *
      )
      SELECT ${ATTACHMENT} AS json FROM (TABLE earlier UNION ALL TABLE added) AS stored`;
    const content = new Uint8Array(await file.arrayBuffer());
    const { rows } = await this.db.query<Row>(sql, [orderId, caption, file.name, file.type, content]);
    return rows[0] && Attachment.parse(rows[0].json);
  }

  async findFile(orderId: number, id: number): Promise<StoredFile | undefined> {
    const sql = 'SELECT name, type, content FROM attachments WHERE order_id = $1 AND id = $2';
    return (await this.db.query<StoredFile>(sql, [orderId, id])).rows.at(0);
  }
}

/** In the order of `COLUMNS`. */
function valuesOf(order: NewOrder): unknown[] {
  const {
    reference,
    customer,
    lines,
    status,
    deliver_on = null,
    notes = null,
    payment = null,
  } = serialize(order);
  return [reference, customer, lines, status, deliver_on, notes, payment];
}

/**
 * A row has all that staff see. Each route decides how much of it is sent.
 * `cast` runs no rules, so that a row from before a rule can still be listed and corrected.
 */
function toOrder({ json }: Row): Order {
  return Order.cast(json, { io: 'output', context: 'staff' });
}
