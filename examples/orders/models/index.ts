export { OrderPage, OrderQuery } from './listing';
export { Customer, Line, NewOrder, Order, ORDER_STATUSES, type OrderStatus } from './order';
