import {
  Body,
  ConflictException,
  Controller,
  Get,
  Inject,
  NotFoundException,
  Param,
  Patch,
  Post,
  Put,
  Query,
  UseGuards,
} from '@nestjs/common';
import {
  ApiBearerAuth,
  ApiConflictResponse,
  ApiForbiddenResponse,
  ApiNotFoundResponse,
  ApiSecurity,
} from '@nestjs/swagger';
import { Integer, type Patch as Changes } from 'entt-models';
import { EnTTPipe, Returns, Validator, type RequestValidator } from 'entt-models/nestjs';
import {
  NewOrder,
  Order,
  OrderConflict,
  OrderCost,
  OrderCreation,
  OrderEdit,
  OrderPage,
  OrderQuery,
} from '../../models';
import { byRole, staffOnly } from './access';
import { OrderStore } from './order-store';

// This server runs under tsx, which emits no parameter types, so each is named in a pipe or in `@Inject`.
// Compiled by the Nest CLI, `@Body() order: NewOrder` and `@Query() query: OrderQuery` are enough.

const orderId = new EnTTPipe({ type: Integer });

@Controller('orders')
@ApiBearerAuth()
// An empty requirement makes the token optional.
@ApiSecurity({})
export class OrdersController {
  constructor(@Inject(OrderStore) private readonly store: OrderStore) {}

  @Post()
  @Returns(Order, { context: byRole })
  @ApiConflictResponse({ description: 'The key has made an order already', type: OrderConflict })
  async create(
    @Query(new EnTTPipe({ type: OrderCreation })) { key }: OrderCreation,
    @Body(new EnTTPipe({ type: NewOrder })) order: NewOrder,
    @Validator() validator: RequestValidator,
  ): Promise<Order> {
    const { stored, isNew } = await this.store
      .insert(order, key)
      .catch((error: unknown) => validator.handle(order, error));
    return isNew ? stored : conflict('This key has made an order already', stored);
  }

  @Get()
  @Returns(OrderPage, { context: byRole })
  list(@Query(new EnTTPipe({ type: OrderQuery })) query: OrderQuery): Promise<OrderPage> {
    return this.store.list(query);
  }

  @Get(':id')
  @Returns(Order, { context: byRole })
  @ApiNotFoundResponse({ description: 'There is no such order' })
  async get(@Param('id', orderId) id: number): Promise<Order> {
    return (await this.store.find(id)) ?? notFound();
  }

  // No middleware of this app judges a body by its keys, so the route may take a JSON Patch.
  @Patch(':id')
  @Returns(Order, { context: byRole })
  @ApiNotFoundResponse({ description: 'There is no such order' })
  @ApiConflictResponse({ description: 'The order has been changed since that version', type: OrderConflict })
  async change(
    @Param('id', orderId) id: number,
    @Query(new EnTTPipe({ type: OrderEdit })) { version }: OrderEdit,
    @Body(new EnTTPipe({ type: NewOrder, patch: true, jsonPatch: true })) changes: Changes<NewOrder>,
    @Validator() validator: RequestValidator,
  ): Promise<Order> {
    const changed = await this.store.edit(id, async (order, save) => {
      if (version !== undefined && version !== order.version)
        conflict('The order has been changed since that version', order);
      await validator.patch(order, changes);
      await save().catch((error: unknown) => validator.handle(order, error));
    });
    return changed ?? notFound();
  }

  @Put(':id/cost')
  @UseGuards(staffOnly)
  @Returns(Order, { context: byRole })
  @ApiForbiddenResponse({ description: 'The caller is not staff' })
  @ApiNotFoundResponse({ description: 'There is no such order' })
  async setCost(
    @Param('id', orderId) id: number,
    @Body(new EnTTPipe({ type: OrderCost })) { cost }: OrderCost,
  ): Promise<Order> {
    return (await this.store.setCost(id, cost)) ?? notFound();
  }
}

function conflict(message: string, { id }: Order): never {
  throw new ConflictException({ message, id });
}

function notFound(): never {
  throw new NotFoundException('There is no such order');
}
