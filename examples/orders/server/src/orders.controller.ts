import {
  Body,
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
import { ApiBearerAuth, ApiForbiddenResponse, ApiNotFoundResponse, ApiSecurity } from '@nestjs/swagger';
import { Integer, type Patch as Changes } from 'entt-models';
import { EnTTPipe, Returns, Validator, type RequestValidator } from 'entt-models/nestjs';
import { NewOrder, Order, OrderCost, OrderPage, OrderQuery } from '../../models';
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
  create(
    @Body(new EnTTPipe({ type: NewOrder })) order: NewOrder,
    @Validator() validator: RequestValidator,
  ): Promise<Order> {
    return this.store.insert(order).catch((error: unknown) => validator.handle(order, error));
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
  async change(
    @Param('id', orderId) id: number,
    @Body(new EnTTPipe({ type: NewOrder, patch: true, jsonPatch: true })) changes: Changes<NewOrder>,
    @Validator() validator: RequestValidator,
  ): Promise<Order> {
    const changed = await this.store.edit(id, async (order, save) => {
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

function notFound(): never {
  throw new NotFoundException('There is no such order');
}
