export { Attachment, ATTACHMENT_TYPES, MAX_ATTACHMENT_SIZE, NewAttachment } from './attachment';
export { messagesIn, showLabelsIn, translate, type Language, type Text } from './language';
export { OrderPage, OrderQuery } from './listing';
export { Customer, Line, NewOrder, Order, ORDER_STATUSES, OrderCost, type OrderStatus } from './order';
export { OrderConflict, OrderCreation, OrderEdit } from './saving';
