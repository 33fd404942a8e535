import { Body, Controller, Get, Patch, Post, Put, Query } from '@nestjs/common';
import { Conversions, Signup } from './basics';
import { Line, Order } from './relatives';
import { EnTTPipe } from 'entt-models/nestjs';

@Controller()
export class Shop {
  @Post('orders') order(@Body() order: Order) {
    return order;
  }

  @Post('signups') signUp(@Body() signup: Signup) {
    return signup;
  }

  @Put('lines') replace(@Body(new EnTTPipe({ type: [Line] })) lines: Line[]) {
    return lines;
  }

  @Patch('lines') change(@Body(new EnTTPipe({ type: Line, patch: true })) changes: Partial<Line>) {
    return changes;
  }

  @Get('search') search(@Query() query: Conversions) {
    return query;
  }
}
