import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Controller } from '@nestjs/common';
import { MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { Property, Serializable } from 'entt-models';
import { EnTTModule, Returns } from 'entt-models/nestjs';
import { Kafka, logLevel, Partitioners, type KafkaMessage } from 'kafkajs';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { useServer } from './support/app';

class User {
  @Property(String) @Serializable({ alias: 'user_name' }) name!: string;
  @Property(String) @Serializable({ serialize: false }) password = 'secret';
}

@Controller()
class Users {
  @MessagePattern('add') @Returns(User) add(@Payload() user: User) {
    return { key: user.name, value: { ...user, token: 'secret' }, headers: { realm: 'shop' } };
  }
}

// librdkafka's cluster for tests, which speaks Kafka's protocol on a loopback port.
const cluster = spawn(
  'kcat',
  ['-C', '-b', '127.0.0.1:1', '-t', 'add', '-q', '-X', 'test.mock.num.brokers=1', '-d', 'mock'],
  { stdio: ['ignore', 'ignore', 'pipe'] },
);
const client = { brokers: [] as string[], logLevel: logLevel.NOTHING };
const producing = { createPartitioner: Partitioners.DefaultPartitioner };

beforeAll(async () => {
  await once(cluster, 'spawn');
  const [text] = await once(cluster.stderr, 'data');
  client.brokers.push(/bootstrap.servers=(\S+)/.exec(String(text))![1]!);
  cluster.stderr.resume();
});

useServer({
  imports: [EnTTModule.forRoot()],
  controllers: [Users],
  async prepare(app) {
    const options = {
      client,
      producer: producing,
      consumer: { groupId: 'shop', maxWaitTimeInMs: 50 },
      subscribe: { fromBeginning: true },
    };
    await app.connectMicroservice({ transport: Transport.KAFKA, options }).listen();
  },
});
afterAll(() => void cluster.kill());

test('@Returns filters the value of a reply, and keeps its key and headers', async () => {
  const kafka = new Kafka(client);
  const [producer, consumer] = [
    kafka.producer(producing),
    kafka.consumer({ groupId: 'test', maxWaitTimeInMs: 50 }),
  ];
  await producer.connect();
  const headers = { kafka_correlationId: '1', kafka_replyTopic: 'add.reply' };
  await producer.send({ topic: 'add', messages: [{ value: '{"user_name":"buyer"}', headers }] });
  await consumer.subscribe({ topic: 'add.reply', fromBeginning: true });
  const reply = await new Promise<KafkaMessage>(
    (resolve) => void consumer.run({ eachMessage: async ({ message }) => resolve(message) }),
  );
  await Promise.all([producer.disconnect(), consumer.disconnect()]);
  expect([reply.key, reply.value, reply.headers!.realm].map(String)).toEqual([
    'buyer',
    '{"user_name":"buyer"}',
    'shop',
  ]);
});
