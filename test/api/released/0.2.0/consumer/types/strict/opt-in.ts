import 'entt-models/strict';
